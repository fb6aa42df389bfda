// SPDX-License-Identifier: GPL-2.0-only

#include "flow-table.h"

namespace ns3::probe
{

/// As for FlowMonitor, a packet is lost at the first full second so long after its last hop.
constexpr int64_t PATIENCE_SECONDS = 10;

FlowTable::FlowTable(const Window& window)
    : m_window(window),
      m_second(std::max<int64_t>(1, Seconds(1).GetTimeStep()))
{
}

std::pair<Connection&, bool>
FlowTable::GetConnection(uint64_t hash)
{
    const auto [entry, isNew] = m_byHash.try_emplace(hash);
    if (isNew)
    {
        entry->second = &m_connections.emplace_back();
        entry->second->number = m_connections.size();
    }
    return {*entry->second, isNew};
}

void
FlowTable::Send(Connection& connection, Mark mark, uint64_t uid, uint32_t size)
{
    const int64_t now = CatchUp();
    if (m_spare)
    {
        m_spare.key() = {mark, uid};
        m_spare.mapped() = {&connection, now, now};
        m_flights.insert(std::move(m_spare));
    }
    else
    {
        m_flights.insert({{mark, uid}, {&connection, now, now}});
    }
    if (m_window.Holds(now))
    {
        connection.firstSent = connection.sent++ == 0 ? now : connection.firstSent;
        connection.lastSent = now;
        connection.sentBytes += size;
    }
}

void
FlowTable::Refuse(Connection& connection)
{
    connection.unrouted += m_window.Holds(GetNow()) ? 1 : 0;
}

bool
FlowTable::Holds(Mark mark, uint64_t uid)
{
    return Find(mark, uid) != m_flights.end();
}

void
FlowTable::Forward(Mark mark, uint64_t uid)
{
    const int64_t now = CatchUp();
    if (const auto flight = Find(mark, uid); flight != m_flights.end())
    {
        flight->second.lastSeen = now;
    }
}

void
FlowTable::Receive(Mark mark, uint64_t uid, uint32_t size)
{
    const int64_t now = CatchUp();
    const auto flight = Find(mark, uid);
    if (flight == m_flights.end())
    {
        return;
    }
    Connection& connection = *flight->second.connection;
    const int64_t sent = flight->second.sent;
    connection.guessed += connection.sharesMarks && IsGuess(flight, uid) ? 1 : 0;
    m_spare = m_flights.extract(flight);
    if (!m_window.Holds(sent))
    {
        return;
    }
    const int64_t delay = now - sent;
    if (connection.received++ > 0)
    {
        connection.jitterSum += static_cast<double>(std::abs(delay - connection.lastDelay));
    }
    connection.lastDelay = delay;
    connection.delaySum += static_cast<double>(delay);
    connection.receivedBytes += size;
    connection.lastReceived = now;
    if (!connection.arrivals)
    {
        connection.arrivals = std::make_unique<Connection::Arrivals>();
        m_receiving.push_back(&connection);
    }
    connection.arrivals->delays.Add(static_cast<double>(delay));
    connection.arrivals->bytes.Add(m_grid, now, size);
}

bool
FlowTable::Drop(Mark mark, uint64_t uid)
{
    CatchUp();
    const auto flight = Find(mark, uid);
    if (flight == m_flights.end())
    {
        return false;
    }
    Lose(flight);
    return true;
}

FlowTable::Flights::iterator
FlowTable::Find(Mark mark, uint64_t uid)
{
    const auto first = m_flights.lower_bound({mark, 0});
    if (first == m_flights.end() || first->first.first != mark)
    {
        return m_flights.end();
    }
    return first->first.second == uid && first->second.connection->sharesMarks ? first
                                                                               : Choose(first, uid);
}

FlowTable::Flights::iterator
FlowTable::Choose(Flights::iterator first, uint64_t uid)
{
    const Mark mark = first->first.first;
    const auto isLike = [&](auto flight) {
        return flight != m_flights.end() && flight->first.first == mark;
    };
    if (first->second.connection->sharesMarks)
    {
        // A link that joins packets and cuts them apart, as LTE's does, leaves each with the uid of
        // one that went before it.
        const auto next = m_flights.lower_bound({mark, uid});
        return isLike(next) ? next : first;
    }
    // The identification has wrapped round, or TCP has repeated a segment: the last is the
    // likeliest.
    const auto rank = [&](auto flight) {
        return std::pair(flight->first.second == uid, flight->second.sent);
    };
    auto best = first;
    for (auto other = std::next(first); isLike(other); ++other)
    {
        best = rank(other) > rank(best) ? other : best;
    }
    return best;
}

bool
FlowTable::IsGuess(Flights::iterator flight, uint64_t uid) const
{
    const auto [mark, own] = flight->first;
    if (own > uid) // while none before it is missing, the order alone tells which packet this is
    {
        return flight != m_flights.begin() && std::prev(flight)->first.first == mark;
    }
    const auto next = std::next(flight);
    return next != m_flights.end() && next->first.first == mark && next->first.second <= uid;
}

FlowTable::Flights::iterator
FlowTable::Lose(Flights::iterator flight)
{
    flight->second.connection->lost += m_window.Holds(flight->second.sent) ? 1 : 0;
    return m_flights.erase(flight);
}

int64_t
FlowTable::CatchUp()
{
    const int64_t now = GetNow();
    if (now >= m_nextExpiry)
    {
        const int64_t fullSecond = now - now % m_second;
        Expire(fullSecond);
        m_nextExpiry = fullSecond + m_second;
    }
    return now;
}

void
FlowTable::Expire(int64_t now)
{
    const int64_t limit = now - PATIENCE_SECONDS * m_second;
    for (auto flight = m_flights.begin(); flight != m_flights.end();)
    {
        flight = flight->second.lastSeen <= limit ? Lose(flight) : std::next(flight);
    }
    const auto silent = std::partition(m_receiving.begin(), m_receiving.end(), [&](auto* each) {
        return each->lastReceived > limit;
    });
    std::for_each(silent, m_receiving.end(), [](Connection* each) { WriteArrivals(*each); });
    m_receiving.erase(silent, m_receiving.end());
}

void
FlowTable::WriteArrivals(Connection& connection)
{
    Record record("arrivals");
    record.Add("connection", connection.number).Add("bytes", connection.arrivals->bytes.List());
    connection.arrivals->delays.AddTo(record).Write();
    connection.arrivals.reset();
}

void
FlowTable::Finish()
{
    Expire(GetNow());
    for (Connection& connection : m_connections)
    {
        if (connection.arrivals)
        {
            WriteArrivals(connection);
        }
        if (connection.sent > 0 || connection.unrouted > 0)
        {
            Record("connection")
                .Add("connection", connection.number)
                .Add("protocol", connection.protocol)
                .Add("source", connection.source)
                .Add("source_port", connection.ports >> 16U)
                .Add("destination", connection.destination)
                .Add("destination_port", connection.ports & 0xffffU)
                .Add("tx_packets", connection.sent)
                .Add("rx_packets", connection.received)
                .Add("lost_packets", connection.lost)
                .Add("unrouted_packets", connection.unrouted)
                .Add("guessed_packets", connection.guessed)
                .Add("tx_bytes", connection.sentBytes)
                .Add("rx_bytes", connection.receivedBytes)
                .Add("first_tx", connection.firstSent)
                .Add("last_tx", connection.lastSent)
                .Add("last_rx", connection.lastReceived)
                .Add("delay_sum", connection.delaySum)
                .Add("jitter_sum", connection.jitterSum)
                .Write();
        }
    }
}

} // namespace ns3::probe
