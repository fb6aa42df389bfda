// SPDX-License-Identifier: GPL-2.0-only

#include "../helper/study/delay-law.h"
#include "../model/queue/station-theory.h"
#include "checked-suite.h"

#include "ns3/config.h"
#include "ns3/mm1-queue-helper.h"
#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/stochastic-queue-monitor.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>
#include <list>
#include <map>

namespace ns3::stochastic::test
{
namespace
{

constexpr std::array<const char*, 5> DISCIPLINES{"fcfs", "lcfs", "ps", "priority", "preemptive"};

void
ScheduleArrival(Ptr<Mm1QueueApplication> queue, double seconds, uint32_t jobClass)
{
    Simulator::Schedule(Seconds(seconds), &Mm1QueueApplication::ArriveInClass, queue, jobClass);
}

void
ChangeServers(Ptr<Mm1QueueApplication> queue, uint32_t servers)
{
    queue->SetAttribute("Servers", UintegerValue(servers));
}

/// A station whose source i has the class i and a job every 2.5 s, with its departures recorded.
struct Station
{
    Station(const std::string& discipline,
            const std::string& service,
            uint32_t sources,
            uint32_t servers = 1,
            uint32_t capacity = 0)
    {
        Mm1QueueHelper helper;
        helper.SetSourceAttribute("Interarrival",
                                  StringValue("ns3::InverseExponentialRandomVariable[Mean=2.5]"));
        helper.SetStationAttribute("Discipline", StringValue(discipline));
        helper.SetStationAttribute("Service", StringValue("ns3::" + service));
        helper.SetStationAttribute("Servers", UintegerValue(servers));
        helper.SetStationAttribute("Capacity", UintegerValue(capacity));
        applications = helper.Install(CreateObject<Node>(), sources);
        Mm1QueueHelper::AssignStreams(applications, 0);
        queue = Mm1QueueHelper::GetStation(applications);
        whole.Connect(queue);
        for (uint32_t i = 0; i < sources; ++i)
        {
            applications.Get(i)->SetAttribute("Class", UintegerValue(i));
            classes[i].ConnectClass(queue, i);
        }
    }

    ~Station()
    {
        Simulator::Destroy();
    }

    void Offer(double seconds, uint32_t jobClass) const
    {
        // In two steps, so that a job at time 0 comes after the station's start.
        Simulator::Schedule(Time(), &ScheduleArrival, queue, seconds, jobClass);
    }

    void SetServers(double seconds, uint32_t servers) const
    {
        Simulator::Schedule(Seconds(seconds), &ChangeServers, queue, servers);
    }

    /// Stops the sources at @p seconds, and runs until the station is empty.
    void Drain(double seconds = 1)
    {
        for (uint32_t i = 0; i + 1 < applications.GetN(); ++i)
        {
            applications.Get(i)->SetStopTime(Seconds(seconds));
        }
        queue->TraceConnectWithoutContext("Departure", MakeCallback(&Station::Record, this));
        Simulator::Run();
    }

    void Record(const Job& job)
    {
        served[job.id] = job;
    }

    ApplicationContainer applications;
    Ptr<Mm1QueueApplication> queue;
    QueueMonitor whole;
    std::map<uint32_t, QueueMonitor> classes;
    std::map<uint64_t, Job> served;
};

constexpr const char* FOUR_SECONDS = "ConstantRandomVariable[Constant=4]";
constexpr double DROPPED = -1;

void
CheckDepartures(Check& check,
                Station& station,
                const std::vector<double>& expected,
                const std::string& what)
{
    station.Drain();
    for (size_t id = 0; id < expected.size(); ++id)
    {
        const auto job = station.served.find(id);
        check.Near(job == station.served.end() ? DROPPED : job->second.departure.GetSeconds(),
                   expected[id],
                   2e-9,
                   what + ", job " + std::to_string(id));
    }
}

void
Scripted(Check& check)
{
    const std::map<std::string, std::array<std::vector<double>, 2>> departures{
        {"fcfs", {{{4, 8, 12, 16, 20}, {4, 5, 8, DROPPED, 9}}}},
        {"lcfs", {{{4, 20, 16, 8, 12}, {4, 5, 8, DROPPED, 9}}}},
        {"priority", {{{4, 20, 8, 12, 16}, {4, 5, 8, DROPPED, 9}}}},
        {"preemptive", {{{16, 20, 6, 10, 14}, {4, 8.5, 6, DROPPED, 8.5}}}},
        {"ps",
         {{{323.0 / 24, 419.0 / 24, 455.0 / 24, 471.0 / 24, 20}, {5, 6, 7, DROPPED, DROPPED}}}}};
    for (const auto& [discipline, expected] : departures)
    {
        for (const uint32_t servers : {1, 2})
        {
            Station station(discipline, FOUR_SECONDS, 0, servers, servers == 1 ? 0 : 3);
            for (const double time : {0.0, 1.0, 2.0, 3.0, 4.5})
            {
                station.Offer(time, time < 2 ? 1 : 0);
            }
            CheckDepartures(check, station, expected[servers - 1], discipline);
        }
    }
}

void
UrgentJobAfterServersGo(Check& check)
{
    Station station("preemptive", FOUR_SECONDS, 0, 3);
    for (const double time : {0.0, 0.0, 0.0, 2.0})
    {
        station.Offer(time, time == 0 ? 1 : 0);
    }
    station.SetServers(1, 1);
    CheckDepartures(check, station, {8, 10, 12, 6}, "all give way, and one server remains");
}

void
ServersChange(Check& check)
{
    {
        Station station("ps", FOUR_SECONDS, 0);
        station.Offer(0, 0);
        station.Offer(0, 0);
        station.SetServers(2, 4);
        station.SetServers(3, 1);
        CheckDepartures(check, station, {7, 7}, "the speed follows the servers");
        check.Near(station.whole.GetEstimates()[UTILIZATION].mean,
                   0.8,
                   1e-12,
                   "8 s of 10 are used");
    }
    Station station("preemptive", FOUR_SECONDS, 0, 2);
    station.Offer(0, 1);
    station.Offer(0, 1);
    station.SetServers(1, 1);
    station.Offer(2, 0);
    CheckDepartures(check,
                    station,
                    {8, 10, 6},
                    "a server that is to go stops when it is preempted");
    check.Near(station.whole.GetEstimates()[UTILIZATION].mean, 1, 1e-12, "and counts no longer");
}

void
Ties(Check& check)
{
    Station station("preemptive", FOUR_SECONDS, 0);
    station.Offer(0, 1);
    station.Offer(4, 0);
    CheckDepartures(check, station, {4, 8}, "a job that is done is not preempted");
}

/// A job of Replay().
struct Present
{
    Job job;
    double work;
    double speed{0};
};

void
SetSpeeds(std::list<Present>& jobs, const std::string& discipline, uint32_t servers)
{
    const auto rank = [&](const Present& each) {
        const auto id = static_cast<int64_t>(each.job.id);
        const bool hasClasses = discipline == "priority" || discipline == "preemptive";
        return std::tuple(discipline != "preemptive" && each.speed == 0,
                          hasClasses ? each.job.jobClass : 0,
                          discipline == "lcfs" ? -id : id);
    };
    jobs.sort([&](const Present& a, const Present& b) { return rank(a) < rank(b); });
    const double share = std::min(1.0, servers / static_cast<double>(jobs.size()));
    uint32_t place = 0;
    for (Present& each : jobs)
    {
        each.speed = discipline == "ps" ? share : place++ < servers ? 1 : 0;
    }
}

/// @return the greatest error of a departure, against a simulation that sorts and updates every job
/// at every step
double
Replay(const std::map<uint64_t, Job>& served, const std::string& discipline, uint32_t servers)
{
    std::list<Present> jobs;
    double now = 0;
    double error = 0;
    for (auto next = served.begin(); next != served.end() || !jobs.empty();)
    {
        double step = next == served.end() ? HUGE_VAL : next->second.arrival.GetSeconds() - now;
        auto first = jobs.end();
        for (auto each = jobs.begin(); each != jobs.end(); ++each)
        {
            if (each->speed > 0 && each->work / each->speed < step)
            {
                step = each->work / each->speed;
                first = each;
            }
        }
        now += step;
        for (Present& each : jobs)
        {
            each.work -= step * each.speed;
        }
        if (first == jobs.end())
        {
            jobs.push_back({next->second, next->second.service.GetSeconds()});
            ++next;
        }
        else
        {
            error = std::max(error, std::abs(first->job.departure.GetSeconds() - now));
            jobs.erase(first);
        }
        SetSpeeds(jobs, discipline, servers);
    }
    return error;
}

void
CheckLaws(Check& check,
          QueueMonitor& monitor,
          double work,
          uint32_t servers,
          const std::string& what)
{
    const auto metrics = monitor.GetEstimates();
    const double rate = *monitor.GetThroughput().mean;
    check.Near(metrics[JOBS_IN_SYSTEM].mean,
               rate * *metrics[SOJOURN_TIME].mean,
               1e-9,
               what + ": L");
    check.Near(metrics[JOBS_IN_QUEUE].mean,
               rate * *metrics[WAITING_TIME].mean,
               1e-8,
               what + ": Lq");
    check.Near(metrics[UTILIZATION].mean,
               work / (servers * Simulator::Now().GetSeconds()),
               1e-8,
               what + ": the busy time is the work that came");
}

void
RandomJobs(Check& check)
{
    for (const std::string discipline : DISCIPLINES)
    {
        for (const auto& [servers, capacity] : {std::pair(1U, 0U), std::pair(3U, 8U)})
        {
            Station station(discipline,
                            "ExponentialRandomVariable[Mean=" + std::to_string(0.8 * servers) + "]",
                            3,
                            servers,
                            capacity);
            station.Drain(3000);
            check.True(station.served.size() > 3000, "jobs were served");
            for (const std::string other : DISCIPLINES)
            {
                check.Equal(Replay(station.served, other, servers) < 1e-5,
                            other == discipline,
                            std::string(discipline).append(" replayed as ").append(other));
            }
            std::array<double, 3> work{};
            for (const auto& [id, job] : station.served)
            {
                work.at(job.jobClass) += job.service.GetSeconds();
            }
            CheckLaws(check, station.whole, work[0] + work[1] + work[2], servers, discipline);
            for (auto& [jobClass, monitor] : station.classes)
            {
                CheckLaws(check, monitor, work.at(jobClass), servers, discipline + ", a class");
            }
        }
    }
}

void
ClosedForms(Check& check)
{
    StationTheory constant{0.8, 1, 1, false};
    for (const auto& [discipline, jobs] : {std::pair("fcfs", 2.4), {"lcfs", 2.4}, {"ps", 4}})
    {
        constant.discipline = discipline;
        check.Near(constant.Solve()[JOBS_IN_SYSTEM], jobs, 1e-12, discipline);
    }
    const StationTheory priority{0.8, 1, 2, true, 1, 0, "priority", 2};
    check.Near(priority.SolveClass(0)[SOJOURN_TIME], 7.0 / 3, 1e-12, "priority");
    check.Near(priority.SolveClass(1)[SOJOURN_TIME], 23.0 / 3, 1e-12, "priority");
    for (const bool exponential : {true, false})
    {
        const StationTheory preemptive{0.8, 1, 2, exponential, 1, 0, "preemptive", 2};
        check.Near(preemptive.SolveClass(0)[SOJOURN_TIME], 5.0 / 3, 1e-12, "preemptive");
        check.Near(preemptive.SolveClass(1)[SOJOURN_TIME], 25.0 / 3, 1e-12, "preemptive");
    }
    check.True(!StationTheory{0.8, 1, 1, false, 2}.Solve()[JOBS_IN_SYSTEM], "M/D/2 is unknown");
    check.True(!StationTheory{0.8, 1, HUGE_VAL, false}.Solve()[SOJOURN_TIME], "an infinite mean");
    check.True(!StationTheory{0.8, 1, 2, true, 1, 5, "priority", 2}.SolveClass(0)[SOJOURN_TIME],
               "a class in a finite station is unknown");
}

void
AgainstTheory(Check& check)
{
    struct Case
    {
        StationTheory theory;
        const char* twin; // whose theory must not fit
    };

    for (const auto& [theory, twin] : {Case{{0.8, 1, 1, false, 1, 0, "lcfs", 2}, "ps"},
                                       Case{{0.8, 1, 1, false, 1, 0, "ps", 2}, "fcfs"},
                                       Case{{0.8, 1, 1, false, 1, 0, "priority", 2}, "preemptive"},
                                       Case{{0.8, 1, 1, false, 1, 0, "preemptive", 2}, "priority"},
                                       Case{{0.8, 2, 8, true, 3, 0, "priority", 2}, "preemptive"},
                                       Case{{0.8, 2, 8, true, 3, 0, "preemptive", 2}, "priority"},
                                       Case{{0.8, 2, 4, false, 2, 5, "ps", 2}, "fcfs"}})
    {
        Station station(theory.discipline,
                        theory.exponential ? "InverseExponentialRandomVariable[Mean=2]"
                                           : "ConstantRandomVariable[Constant=" +
                                                 std::to_string(theory.mean) + "]",
                        2,
                        theory.servers,
                        theory.capacity);
        Simulator::Stop(Seconds(400000));
        Simulator::Run();
        const bool hasClasses = theory.discipline.front() == 'p' && theory.discipline != "ps";
        const auto fits = [&](const StationTheory& tried) {
            bool all = true;
            for (uint32_t part = 0; part < (hasClasses ? 3 : 1); ++part)
            {
                const auto values = part == 0 ? tried.Solve() : tried.SolveClass(part - 1);
                const auto metrics =
                    (part == 0 ? station.whole : station.classes[part - 1]).GetEstimates();
                for (size_t i = 0; i < QUEUE_METRICS; ++i)
                {
                    // Two half-widths are over four standard errors.
                    all = all && std::abs(*metrics[i].mean - values[i].value_or(NAN)) <=
                                     2 * metrics[i].halfWidth.value_or(0);
                }
            }
            return all;
        };
        StationTheory wrong = theory;
        wrong.discipline = twin;
        if (!wrong.Solve()[JOBS_IN_SYSTEM])
        {
            wrong = theory;
            ++wrong.capacity;
        }
        check.True(fits(theory), theory.discipline + " fits its theory");
        check.True(!fits(wrong), theory.discipline + " does not fit its twin's");
    }
}

void
Moments(Check& check)
{
    for (const std::string text : {"UniformRandomVariable[Min=1|Max=4]",
                                   "ExponentialRandomVariable[Mean=2|Bound=3]",
                                   "ErlangRandomVariable[K=3|Lambda=0.5]",
                                   "GammaRandomVariable[Alpha=0.7|Beta=2]",
                                   "WeibullRandomVariable[Scale=2|Shape=0.8|Bound=9]",
                                   "LogNormalRandomVariable[Mu=-1|Sigma=0.4]",
                                   "ParetoRandomVariable[Scale=0.5|Shape=1|Bound=20]",
                                   "ParetoRandomVariable[Scale=0.5|Shape=12]",
                                   "TriangularRandomVariable[Min=1|Mean=2.2|Max=4]",
                                   "NormalRandomVariable[Mean=2|Variance=4|Bound=2]",
                                   "PolarNormalRandomVariable[Mean=2|Variance=4|Bound=2]"})
    {
        const DelayLaw law = DelayLaw::Examine("ns3::" + text, DEFAULT_GENERATOR);
        const std::vector<double> values = Draw(MakeVariable(text), 200000);
        check.True(law.known, text);
        for (const auto& [k, moment] :
             {std::pair(1, law.mean), {2, law.meanSquare}, {4, law.fourthMoment}})
        {
            SampleMoments powers;
            for (const double value : values)
            {
                powers.Add(std::pow(value, k));
            }
            const Estimate sample = powers.GetEstimate(1 - 2 * ALPHA);
            check.True(sample.Covers(moment), text + ", moment " + std::to_string(k));
            check.True(!sample.Covers(1.2 * moment), "and a wrong one shows");
        }
    }
    check.True(!DelayLaw::Examine("ns3::ZipfRandomVariable[N=3]", "").known, "no formula");
    check.Equal(DelayLaw::Examine("ns3::ParetoRandomVariable[Shape=1.5]", "").tailIndex,
                1.5,
                "tail");
}

void
OfferAnother(Station* station, const Job& job)
{
    if (job.id < 2)
    {
        station->queue->ArriveInClass(0);
    }
}

void
SinksCallBack(Check& check)
{
    // Each preemption brings a job that preempts the next. Jobs 3 and 4 run from 1 to 5, then jobs
    // 2 and 0; job 1 gets the server of job 0 at 8, with 3 s to go.
    Station station("preemptive", FOUR_SECONDS, 0, 2);
    station.queue->TraceConnectWithoutContext("Preempt",
                                              MakeBoundCallback(&OfferAnother, &station));
    station.Offer(0, 2);
    station.Offer(0, 2);
    station.Offer(1, 1);
    CheckDepartures(check, station, {8, 11, 9, 5, 5}, "a sink offers jobs");
}

void
BadInput(Check& check)
{
    check.Refuses([] { Station("random", FOUR_SECONDS, 0); }, "must be one of fcfs, lcfs, ps");
    Simulator::Destroy();
    check.True(
        !Config::SetDefaultFailSafe("ns3::Mm1QueueApplication::Discipline", StringValue("random")),
        "no default either");
    Station station("PS", FOUR_SECONDS, 1);
    check.Refuses([&] { station.whole.ConnectClass(station.queue, 0); }, "use one for each");
    station.Drain();
    check.Refuses([&] { station.queue->SetAttribute("Discipline", StringValue("fcfs")); },
                  "must be set before the station starts");
    check.True(!station.queue->SetAttributeFailSafe("Discipline", StringValue("lcfs")), "refused");
}

const Suite SUITE("stochastic-discipline",
                  {{"scripted arrivals", Scripted},
                   {"servers change", ServersChange},
                   {"an urgent job after servers go", UrgentJobAfterServersGo},
                   {"ties", Ties},
                   {"replay, work and Little", RandomJobs},
                   {"closed forms", ClosedForms},
                   {"against theory", AgainstTheory},
                   {"moments", Moments},
                   {"sinks call back", SinksCallBack},
                   {"bad input", BadInput}});

} // namespace
} // namespace ns3::stochastic::test
