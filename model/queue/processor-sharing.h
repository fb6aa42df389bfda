// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_PROCESSOR_SHARING_H
#define STOCHASTIC_PROCESSOR_SHARING_H

/**
 * @file
 * @ingroup stochastic-queue
 */

#include "alarm.h"
#include "discipline.h"

#include <queue>

namespace ns3::stochastic
{

/**
 * @ingroup stochastic-queue
 * All n jobs are served at once, each at min(1, servers / n) of a server's speed.
 *
 * Since all advance alike, one number tells how much service each has had since some origin. A job
 * is done when that has grown by its service time. The jobs lie in a heap by those marks, so an
 * arrival or a departure takes O(log n) and touches no other job.
 */
class ProcessorSharing : public Discipline
{
  public:
    /// @param station see Discipline
    explicit ProcessorSharing(Mm1QueueApplication& station);

    void Add(const Ticket& ticket) override;
    Move MakeMove(int64_t now) override;
    void Halt() override;
    void NotifyServers(int64_t now) override;
    bool Delays() const override;
    uint32_t CountBusy(uint32_t jobs) const override;

  private:
    class NextDeparture;

    /// A job in service.
    struct Share
    {
        double mark;  //!< the value of m_served at which it is done
        uint64_t id;  //!< the job's
        size_t place; //!< of the job in m_visits, which keeps the heap small

        /// @return whether this job is done after the @p other
        bool operator<(const Share& other) const
        {
            return mark != other.mark ? mark > other.mark : id > other.id;
        }
    };

    /// Brings m_served up to @p now.
    void AdvanceTo(int64_t now);

    /// Sets the speed and the alarm for the jobs that are in service from @p now on.
    void Plan(int64_t now);

    /// Lets the first job go.
    void Depart(int64_t now);

    std::queue<Ticket> m_admitted; //!< they start in the same instant
    std::vector<Share> m_shares;   //!< a heap, with the first to be done in front
    std::vector<Visit> m_visits;   //!< the jobs in service, and gaps
    std::vector<size_t> m_gaps;    //!< where those are
    Ptr<Alarm> m_alarm;            //!< calls Depart()
    double m_served{0};            //!< the service that a job present all along would have had
    double m_slowness{1};          //!< the time that one step of service takes
    int64_t m_now{0};              //!< up to which m_served counts
    size_t m_advances{0};          //!< since the origin of m_served was last moved
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_PROCESSOR_SHARING_H
