// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_FLOW_TABLE_H
#define STOCHASTIC_FLOW_TABLE_H

#include "course.h"
#include "flights.h"
#include "request.h"
#include "sample.h"

#include <deque>
#include <unordered_map>

namespace ns3::probe
{

/// One direction between two ports. Times are in time steps, and sizes include the IP header.
struct Connection
{
    /// What is written out, and forgotten, whenever the connection has fallen silent.
    struct Arrivals
    {
        Sample delays;
        Course bytes;
    };

    uint32_t number{0};
    uint8_t protocol{0};
    bool isUnicast{false};
    bool sharesMarks{false};   //!< its packets may have one mark although none is repeated
    bool showsRefusals{false}; //!< a packet without a route is known to be seen
    uint32_t ports{0};         //!< the source's in the upper half
    std::string source;
    std::string destination;

    uint64_t sent{0};
    uint64_t received{0};
    uint64_t lost{0};
    uint64_t unrouted{0};
    uint64_t guessed{0}; //!< arrivals that could have been another packet
    uint64_t sentBytes{0};
    uint64_t receivedBytes{0};
    int64_t firstSent{0};
    int64_t lastSent{0};
    int64_t lastReceived{0};
    int64_t lastDelay{0};
    double delaySum{0};
    double jitterSum{0};
    std::unique_ptr<Arrivals> arrivals;
};

/// The connections of a simulation, and their packets that are under way.
class FlowTable
{
  public:
    /// Only packets that are sent in the @p window count.
    explicit FlowTable(const Window& window);

    /// @return the connection with this @p hash, and whether it is new and has yet to be described
    std::pair<Connection&, bool> GetConnection(uint64_t hash);

    void Send(Connection& connection, Mark mark, uint64_t uid, uint32_t size);

    /// A packet found no route at its source.
    void Refuse(Connection& connection);

    /// @return whether such a packet is under way
    bool Holds(Mark mark, uint64_t uid);

    void Forward(Mark mark, uint64_t uid);
    void Receive(Mark mark, uint64_t uid, uint32_t size);

    /// @return whether such a packet was under way
    bool Drop(Mark mark, uint64_t uid);

    /// Writes all that is not written yet.
    void Finish();

  private:
    /// @return the present time, after what was due until then
    int64_t CatchUp();

    /// Gives up the packets, and writes out the connections, of which nothing was seen for long.
    void Sweep();

    bool IsOverdue(const Flight& flight) const;

    void Lose(const Flight& flight) const;

    static void WriteArrivals(Connection& connection);

    Window m_window;
    int64_t m_second;
    int64_t m_nextSecond{0};
    int64_t m_limit{-1}; //!< what was last seen then, or earlier, is lost
    int64_t m_lastSweep{0};
    Grid m_grid;
    std::deque<Connection> m_connections;
    std::unordered_map<uint64_t, Connection*> m_byHash;
    std::vector<Connection*> m_receiving; //!< those that hold arrivals
    Flights m_flights;
};

} // namespace ns3::probe

#endif // STOCHASTIC_FLOW_TABLE_H
