// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_DISCIPLINE_H
#define STOCHASTIC_DISCIPLINE_H

/**
 * @file
 * @ingroup stochastic-queue
 */

#include "mm1-queue-application.h"
#include "visit.h"

#include <memory>

namespace ns3::stochastic
{

/**
 * @ingroup stochastic-queue
 * Holds the jobs inside a station, and decides which of them are served. Times are in time steps.
 *
 * The station asks for one move at a time and fires its traces in between, so a trace sink that
 * calls the station always finds the discipline in order.
 */
class Discipline
{
  public:
    /// A job that has gone into service, or out of it.
    struct Move
    {
        /// What has happened to the job.
        enum Kind
        {
            NONE,
            START,
            PREEMPT,
            RESUME
        };

        Kind kind{NONE};             //!< NONE if there is nothing to do
        const Visit* visit{nullptr}; //!< valid until the next call of the discipline
    };

    /// @param station which owns this discipline, and is starting
    explicit Discipline(Mm1QueueApplication& station);
    virtual ~Discipline() = default;
    Discipline(const Discipline&) = delete;
    Discipline& operator=(const Discipline&) = delete;

    /// Takes a job that the station has admitted.
    virtual void Add(const Ticket& ticket) = 0;

    /// Makes the next move. It is only called while some job is not in service.
    virtual Move MakeMove(int64_t now) = 0;

    /// Ends all service for good.
    virtual void Halt() = 0;

    /// Called after the number of servers has changed.
    virtual void NotifyServers(int64_t now);

    /// @return whether a job that has started can be stopped or slowed by others
    virtual bool Delays() const;

    /// @return the servers that are busy while @p jobs are in service
    virtual uint32_t CountBusy(uint32_t jobs) const;

  protected:
    /// @return the station's Servers attribute
    uint32_t GetServers() const
    {
        return m_station.m_serverCount;
    }

    /// @return the context for events
    uint32_t GetContext() const
    {
        return m_station.m_sampler.GetContext();
    }

    /// @return the visit of a job whose service starts @p now, with a service time drawn for it
    Visit Start(const Ticket& ticket, int64_t now)
    {
        // In a network, jobs that take no time could circle for ever.
        const bool mustAdvance = m_station.m_router != nullptr;
        return {ticket, now, m_station.m_sampler.Draw(*m_station.m_service, now, mustAdvance)};
    }

    /// Hands back a job that is done, and that the discipline has forgotten.
    void Finish(Visit visit, int64_t now)
    {
        visit.departure = now;
        m_station.Depart(visit);
    }

  private:
    Mm1QueueApplication& m_station; //!< the owner
};

/// Makes one kind of Discipline.
using DisciplineMaker = std::unique_ptr<Discipline> (*)(Mm1QueueApplication& station);

/// @return the names that the Discipline attribute takes
std::vector<std::string> ListDisciplines();

/// @return a @p name in lower case, with fifo as fcfs and lifo as lcfs
std::string SpellDiscipline(const std::string& name);

/// @return the maker of the discipline @p name; any other name is bad input
DisciplineMaker FindDiscipline(const std::string& name);

} // namespace ns3::stochastic

#endif // STOCHASTIC_DISCIPLINE_H
