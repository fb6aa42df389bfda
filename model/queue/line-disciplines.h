// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_LINE_DISCIPLINES_H
#define STOCHASTIC_LINE_DISCIPLINES_H

/**
 * @file
 * @ingroup stochastic-queue
 */

#include "alarm.h"
#include "discipline.h"

#include <deque>
#include <queue>
#include <stack>
#include <tuple>

namespace ns3::stochastic
{

/// First come, first served. A line offers push(), top(), pop() and empty(), as a std::stack does.
struct FirstComeLine : std::queue<Ticket>
{
    /// @return the job to be served next
    const Ticket& top() const
    {
        return front();
    }
};

/// Last come, first served.
using LastComeLine = std::stack<Ticket>;

/// Whether one job gives way to another: to a lower class, or to an earlier job of its own class.
struct GivesWay
{
    /// @return whether @p a does to @p b
    bool operator()(const Ticket& a, const Ticket& b) const
    {
        return std::tie(a.jobClass, a.id) > std::tie(b.jobClass, b.id);
    }
};

/// Class 0 first.
using PriorityLine = std::priority_queue<Ticket, std::vector<Ticket>, GivesWay>;

/**
 * @ingroup stochastic-queue
 * Each server holds one job until it is done, and then takes the top of a Line.
 */
template <typename Line>
class LineDiscipline : public Discipline
{
  public:
    using Discipline::Discipline;

    void Add(const Ticket& ticket) override
    {
        m_line.push(ticket);
    }

    Move MakeMove(int64_t now) override
    {
        if (!HasFreeServer())
        {
            return {};
        }
        const Visit visit = Start(m_line.top(), now);
        m_line.pop();
        return {Move::START, Serve(visit, now, visit.service)};
    }

    void Halt() override
    {
        for (const auto& server : m_servers)
        {
            server->Cancel();
        }
    }

  protected:
    /// A server is its own departure event.
    class Server : public Alarm
    {
      public:
        /// @param owner whose server it is
        explicit Server(LineDiscipline& owner)
            : Alarm(owner.GetContext()),
              m_owner(owner)
        {
        }

        Visit visit{};    //!< the job that it holds, or held last
        bool busy{false}; //!< whether it holds it still

      private:
        void Ring(int64_t now) override
        {
            m_owner.Release(*this);
            m_owner.Finish(visit, now);
        }

        LineDiscipline& m_owner; //!< see the constructor
    };

    /// @return whether one more job can be served
    bool HasFreeServer() const
    {
        return m_servers.size() - m_idle.size() < GetServers();
    }

    /// Gives a free server a job that needs @p work more. @return the server's copy of the job
    const Visit* Serve(const Visit& visit, int64_t now, int64_t work)
    {
        if (m_idle.empty())
        {
            m_servers.push_back(Create<Server>(*this));
            m_idle.push_back(PeekPointer(m_servers.back()));
        }
        Server& server = *m_idle.back();
        m_idle.pop_back();
        // Field by field: a copy of the whole would wait for the stores that have just made it.
        static_cast<Ticket&>(server.visit) = visit;
        server.visit.serviceStart = visit.serviceStart;
        server.visit.service = visit.service;
        server.busy = true;
        server.Set(now, work);
        return &server.visit;
    }

    /// Makes a @p server free.
    void Release(Server& server)
    {
        server.busy = false;
        m_idle.push_back(&server);
    }

    Line m_line;                        //!< the jobs that have had no service
    std::vector<Ptr<Server>> m_servers; //!< as many as have ever been busy at once

  private:
    std::vector<Server*> m_idle; //!< those of them that are free
};

/**
 * @ingroup stochastic-queue
 * Priority, where a job takes the server from the last job of the highest class above its own. That
 * one later goes on where it stopped.
 */
class PreemptivePriority : public LineDiscipline<PriorityLine>
{
  public:
    using LineDiscipline::LineDiscipline;

    Move MakeMove(int64_t now) override
    {
        const bool resumes =
            m_line.empty() || (!m_preempted.empty() && GivesWay()(m_line.top(), m_preempted.top()));
        if (!HasFreeServer())
        {
            return Preempt(resumes ? m_preempted.top().jobClass : m_line.top().jobClass, now);
        }
        if (!resumes)
        {
            return LineDiscipline::MakeMove(now);
        }
        const Preempted job = m_preempted.top();
        m_preempted.pop();
        return {Move::RESUME, Serve(job, now, job.work)};
    }

    bool Delays() const override
    {
        return true;
    }

  private:
    /// A job that has lost its server.
    struct Preempted : Visit
    {
        int64_t work; //!< that it still needs
    };

    /// Frees a server for a job of @p jobClass, if another must give way to it.
    Move Preempt(uint32_t jobClass, int64_t now)
    {
        Server* last = nullptr;
        for (const auto& server : m_servers)
        {
            if (server->GetDue() == now)
            {
                return {}; // this one is about to be free
            }
            if (server->busy && (!last || GivesWay()(server->visit, last->visit)))
            {
                last = PeekPointer(server);
            }
        }
        if (!last || last->visit.jobClass <= jobClass)
        {
            return {};
        }
        m_preempted.push({last->visit, last->GetDue() - now});
        last->Set(now, Alarm::NEVER);
        Release(*last);
        return {Move::PREEMPT, &last->visit};
    }

    std::priority_queue<Preempted, std::vector<Preempted>, GivesWay> m_preempted; //!< they wait
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_LINE_DISCIPLINES_H
