// SPDX-License-Identifier: GPL-2.0-only

#include "station-model.h"

#include "../../model/support/percent.h"
#include "queue-figures.h"
#include "queue-warnings.h"
#include "stochastic-queue-report.h"
#include "study-report.h"

#include "ns3/generator-random-variable.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/stochastic-measurement-helper.h"

#include <algorithm>
#include <cstring>
#include <deque>

namespace ns3::stochastic
{
namespace
{

DelayLaw
FindLaw(const std::string& text, double mean, const std::string& generator)
{
    return text.empty() ? DelayLaw::MakeExponential(mean, generator)
                        : DelayLaw::Examine(text, generator);
}

std::optional<double>
GetKnownMean(const DelayLaw& law)
{
    return law.HasKnownMean() ? std::optional(law.mean) : std::nullopt;
}

std::string
DescribeMean(const DelayLaw& law)
{
    return law.tailIndex <= 1 ? "infinite"
           : law.known        ? FormatNumber(law.mean) + " s"
                              : "about " + FormatNumber(law.mean, 2) + " s";
}

} // namespace

/// A QueueSimulation with a monitor for each class, and the percentiles.
class StationModel::Run : public ModelRun
{
  public:
    Run(const StationModel& model,
        const QueueScenario& scenario,
        const QueuePlan& plan,
        int64_t stream)
        : m_model(model),
          m_simulation(scenario, *plan.warmup, plan.duration, stream)
    {
        const auto station = m_simulation.GetStation();
        for (uint32_t i = 0; i < CountClasses(scenario); ++i)
        {
            m_classes.emplace_back(Seconds(*plan.warmup), scenario.servers, Seconds(plan.duration))
                .ConnectClass(station, i);
        }
        if (!plan.percentiles.empty())
        {
            while (m_times.size() <= m_classes.size())
            {
                m_times.emplace_back(plan);
            }
            station->TraceConnectWithoutContext("Departure", MakeCallback(&Run::Record, this));
        }
    }

    QueueMonitor& GetMonitor(size_t part) override
    {
        return part == 0 ? m_simulation.GetMonitor() : m_classes.at(part - 1);
    }

    SeriesEstimate GetPercentile(const Quantity& quantity, double percent) override
    {
        const Times& times = m_times.at(quantity.part);
        return (quantity.metric == SOJOURN_TIME ? times.sojourn : times.waiting)
            .GetPercentile(percent);
    }

    void Draw(const std::string& directory, double warmup) override
    {
        const auto theory = m_model.FindTheory();
        const auto equivalent = theory ? theory->GetEquivalent() : std::nullopt;
        DrawJobs({directory,
                  "",
                  m_model.GetName() + ", load " + m_model.DescribeLoad(4) + ", RngRun " +
                      std::to_string(RngSeedManager::GetRun())},
                 GetMonitor(0),
                 warmup,
                 m_model.quantities[JOBS_IN_SYSTEM].theory,
                 [&](size_t count) {
                     return equivalent ? PlotDistribution(*equivalent, count) : Series();
                 });
        if (!m_times.empty())
        {
            m_times.front().helper.Plot(directory);
        }
    }

  private:
    /// The times of the jobs of one part.
    struct Times
    {
        explicit Times(const QueuePlan& plan)
        {
            helper.SetWarmup(Seconds(*plan.warmup));
            sojourn.SetPercentiles(plan.percentiles);
            waiting.SetPercentiles(plan.percentiles);
        }

        MeasurementHelper helper;
        Measurement& sojourn{helper.AddObservations(QUEUE_METRIC_NAMES[SOJOURN_TIME])};
        Measurement& waiting{helper.AddObservations(QUEUE_METRIC_NAMES[WAITING_TIME])};
    };

    void Record(const Job& job)
    {
        const auto add = [&job](const Times& times) {
            times.sojourn.Add(job.departure - job.arrival);
            times.waiting.Add(job.departure - job.arrival - job.service);
        };
        add(m_times.front());
        if (!m_classes.empty())
        {
            add(m_times[job.jobClass + 1]);
        }
    }

    const StationModel& m_model;
    QueueSimulation m_simulation;
    std::deque<QueueMonitor> m_classes;
    std::deque<Times> m_times;
};

StationModel::StationModel(const QueueScenario& scenario, const std::vector<double>& percents)
    : m_interarrival(
          FindLaw(scenario.interarrivalVariable, scenario.interarrival, scenario.GetGenerator(0))),
      m_service(FindLaw(scenario.serviceVariable, scenario.service, scenario.GetGenerator(0))),
      m_scenario(scenario)
{
    std::for_each(percents.begin(), percents.end(), RequirePercent);
    m_scenario.interarrival = m_interarrival.mean;
    m_scenario.service = m_service.mean;
    const MmckTheory guide = m_scenario.GetTheory();
    partNoun = "class";
    load = guide.GetLoad();
    stable = guide.IsStable() && m_service.tailIndex > 1 && m_interarrival.tailIndex > 1;
    arrivalRate = m_scenario.GetArrivalRate();
    backlogRate =
        m_service.tailIndex > 1 ? arrivalRate - scenario.servers / m_service.mean : arrivalRate;
    for (size_t part = 0; part <= CountClasses(scenario); ++part)
    {
        AddQuantities(part, percents);
    }
    if (stable)
    {
        EstimateMemory();
    }
}

uint32_t
StationModel::CountClasses(const QueueScenario& scenario)
{
    const bool matter = scenario.discipline == "priority" || scenario.discipline == "preemptive";
    return matter ? scenario.sources : 0;
}

std::optional<StationTheory>
StationModel::FindTheory() const
{
    if (m_interarrival.letter != 'M' || !m_service.HasKnownMean())
    {
        return std::nullopt;
    }
    return StationTheory{arrivalRate,
                         m_service.mean,
                         m_service.tailIndex > 2 ? m_service.meanSquare : HUGE_VAL,
                         m_service.letter == 'M',
                         m_scenario.servers,
                         m_scenario.capacity,
                         m_scenario.discipline,
                         m_scenario.sources};
}

bool
StationModel::CanBlock() const
{
    return m_scenario.capacity == 0 && m_scenario.discipline != "ps";
}

void
StationModel::AddQuantities(size_t part, const std::vector<double>& percents)
{
    const auto theory = FindTheory();
    const auto values = !theory     ? StationTheory::Values()
                        : part == 0 ? theory->Solve()
                                    : theory->SolveClass(part - 1);
    const auto add = [&](Quantity quantity) {
        const bool waits = quantity.IsAmong({JOBS_IN_QUEUE, WAITING_TIME});
        quantity.certain = m_scenario.capacity == 0
                               ? quantity.metric == LOSS_PROBABILITY
                               : m_scenario.capacity <= m_scenario.servers && waits;
        quantity.steady = stable;
        // A job of length s that blocks the line makes about s jobs wait for about s each. So the
        // variance of a mean needs the fourth moment, and that of a percentile the second.
        const bool sumsWaits = CanBlock() && !quantity.percent && quantity.metric < UTILIZATION;
        const int order = sumsWaits ? 4 : 2;
        quantity.hasVariance = m_service.tailIndex > order && m_interarrival.tailIndex > 2;
        quantities.push_back(quantity);
    };
    for (size_t i = 0; i < QUEUE_METRICS; ++i)
    {
        add({part, static_cast<QueueMetric>(i), values[i]});
    }
    for (const QueueMetric metric : {SOJOURN_TIME, WAITING_TIME})
    {
        for (const double percent : percents)
        {
            add({part,
                 metric,
                 theory ? theory->FindPercentile(metric, percent) : std::nullopt,
                 percent});
        }
    }
}

void
StationModel::EstimateMemory()
{
    // As in Kingman's formula, lines grow with the variability of both times, and so does memory.
    const MmckTheory guide = m_scenario.GetTheory();
    const bool markovian = m_interarrival.letter == 'M' && m_service.letter == 'M';
    const double variability =
        markovian ? 1 : (m_interarrival.GetVariability() + m_service.GetVariability()) / 2;
    correlationTime = guide.GetCorrelationTime() * std::max(1.0, variability);

    // The mean closes its gap to L in about one correlation time, or in the time that it takes to
    // fill or to drain. Even from a start at L, it first sinks by about a quarter of those waiting.
    const double waiting = quantities[JOBS_IN_QUEUE].theory.value_or(*guide.Get(JOBS_IN_QUEUE) *
                                                                     std::max(1.0, variability));
    const double jobs = *guide.Get(JOBS_IN_SYSTEM) + (waiting - *guide.Get(JOBS_IN_QUEUE));
    const double gap = std::max(std::abs(jobs - m_scenario.initialJobs), waiting / 4);
    quantities[JOBS_IN_SYSTEM].startGap = gap;
    fadeTime =
        std::max(correlationTime, gap * gap / (gap * std::abs(backlogRate) + 2 * arrivalRate));

    // The rare long jobs may take longer still to average out.
    if (m_service.letter == 'G' && m_service.tailIndex > 4 && CanBlock())
    {
        const double jobsNeeded = m_service.fourthMoment / std::pow(m_service.meanSquare, 2);
        correlationTime = std::max(correlationTime, jobsNeeded / (2 * arrivalRate));
    }
}

std::unique_ptr<ModelRun>
StationModel::Start(const QueuePlan& plan, std::optional<int64_t> pilot) const
{
    QueueScenario scenario = m_scenario;
    if (pilot)
    {
        scenario.generators = {DEFAULT_GENERATOR}; // a textbook seed has no other streams
    }
    const int64_t stream = pilot ? FIRST_PILOT_STREAM + *pilot * (scenario.sources + 1) : 0;
    return std::make_unique<Run>(*this, scenario, plan, stream);
}

Warnings
StationModel::WarnOfTails() const
{
    Warnings warnings;
    const auto warn = [&](const char* name, const DelayLaw& law, const std::string& consequence) {
        const char* missing = law.tailIndex <= 1   ? "mean"
                              : law.tailIndex <= 2 ? "variance"
                              : law.tailIndex <= 3 ? "third moment"
                                                   : "fourth moment";
        warnings.push_back(std::string("the ") + name + " time has so heavy a tail that its " +
                           missing + " is infinite: " + consequence);
    };
    const char* noSteadyState =
        "there is no steady state, so the figures describe only this duration";
    if (m_interarrival.tailIndex <= 2)
    {
        warn("interarrival",
             m_interarrival,
             m_interarrival.tailIndex <= 1 ? noSteadyState : "no metric has an interval");
    }
    const int order = CanBlock() ? 2 : 1;
    const std::string verb = m_scenario.servers > 1 ? "may not exist" : "does not exist";
    if (m_service.tailIndex <= 2 * order)
    {
        warn("service",
             m_service,
             m_service.tailIndex <= 1 ? noSteadyState
             : m_service.tailIndex <= order
                 ? "the mean waiting time " + verb + ", so its figure grows with the duration"
                 : "the variance of the mean waiting time " + verb + ", so no interval is given");
    }
    return warnings;
}

Warnings
StationModel::Warn(const QueueFindings& findings) const
{
    Warnings warnings = WarnOfTails();
    if (!stable && m_service.tailIndex > 1 && m_interarrival.tailIndex > 1)
    {
        warnings.push_back("the queue is unstable: at a load of " + DescribeLoad() +
                           " it has no steady state, so the figures describe only this duration");
    }
    Append(warnings, WarnOfRounding("interarrival", 1 / arrivalRate));
    Append(warnings, WarnOfRounding("service", m_service.mean));

    std::vector<double> draws(m_scenario.sources, findings.duration / m_interarrival.mean);
    draws.push_back(static_cast<double>(findings.jobs) /
                    static_cast<double>(findings.replications));
    for (const std::string& generator : ListGenerators())
    {
        Append(warnings,
               WarnOfStreams(generator == m_scenario.generators.front() ? m_scenario.generators
                                                                        : std::vector{generator},
                             draws,
                             findings.replications));
    }
    return warnings;
}

std::vector<std::string>
StationModel::ListGenerators() const
{
    std::vector<std::string> generators;
    for (const std::string& generator : {m_interarrival.generator, m_service.generator})
    {
        if (!generator.empty() && (generators.empty() || generators.front() != generator))
        {
            generators.push_back(generator);
        }
    }
    return generators;
}

std::string
StationModel::GetName() const
{
    const std::string& discipline = m_scenario.discipline;
    return std::string{m_interarrival.letter, '/', m_service.letter} +
           m_scenario.GetName().substr(std::strlen("M/M")) +
           (discipline == "fcfs" ? "" : " " + discipline);
}

std::string
StationModel::DescribeLoad(int digits) const
{
    return m_service.tailIndex <= 1                  ? "infinity"
           : m_interarrival.tailIndex <= 1           ? "0"
           : m_interarrival.known && m_service.known ? FormatNumber(load, digits)
                                                     : "about " + FormatNumber(load, 2);
}

Report
StationModel::Describe(const QueueFindings& findings) const
{
    ModelDescription description;
    description.partsKey = "classes";
    for (const std::string& spec : ListGenerators())
    {
        const Generator generator = ParseGenerator(spec);
        description.generator += (description.generator.empty() ? "" : " and ") +
                                 (generator.seed ? generator.family : GetEffectiveSpec(generator));
        for (size_t i = 0; generator.seed && i <= m_scenario.sources; ++i)
        {
            description.seeds.push_back(
                ToString(ParseGenerator(m_scenario.GetGenerator(i)).seed.value()));
        }
    }
    if (description.generator.empty())
    {
        description.generator = "none";
    }
    description.heading = GetName() + " queue at load " + DescribeLoad() + ": " +
                          CountOf(m_scenario.sources, "source") + " with mean interarrival " +
                          DescribeMean(m_interarrival) + ", mean service " +
                          DescribeMean(m_service);
    const auto textOrNull = [](const std::string& text) { return text.empty() ? Json() : text; };
    const bool loadIsKnown = m_interarrival.HasKnownMean() && m_service.HasKnownMean();
    description.model =
        Json::Object({{"interarrival", GetKnownMean(m_interarrival)},
                      {"service", GetKnownMean(m_service)},
                      {"sources", m_scenario.sources},
                      {"servers", m_scenario.servers},
                      {"capacity", m_scenario.capacity},
                      {"initial_jobs", m_scenario.initialJobs},
                      {"load", loadIsKnown ? Json(load) : Json()},
                      {"discipline", m_scenario.discipline},
                      {"interarrival_variable", textOrNull(m_scenario.interarrivalVariable)},
                      {"service_variable", textOrNull(m_scenario.serviceVariable)}});
    return ReportStudy(*this, description, findings);
}

} // namespace ns3::stochastic
