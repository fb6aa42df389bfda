// SPDX-License-Identifier: GPL-2.0-only

// Measures how often the 95% intervals of a MeasurementHelper cover the truth.

#include "ns3/inverse-exponential-random-variable.h"
#include "ns3/simulator.h"
#include "ns3/stochastic-measurement-helper.h"
#include "ns3/stochastic-number-text.h"
#include "ns3/stochastic-program.h"
#include "ns3/stochastic-progress.h"
#include "ns3/stochastic-queue-theory.h"
#include "ns3/stochastic-replication-helper.h"

#include <cmath>

using namespace ns3;
using namespace ns3::stochastic;

namespace
{

/// One way to run M/M/1 with an arrival a second.
struct Design
{
    double load;
    uint64_t length; //!< in correlation times; the cap, if there is a precision
    std::optional<double> precision;
    bool detectWarmup;
};

/// Gives the sojourn times of M/M/1 by Lindley's recursion. An event takes longer than a job does,
/// so one event makes the jobs of about 100 seconds.
class SojournTimes
{
  public:
    SojournTimes(double load, Measurement& measurement)
        : m_load(load),
          m_measurement(measurement)
    {
        m_variable->SetStream(0);
        Simulator::ScheduleNow(&SojournTimes::Make, this);
    }

  private:
    void Make()
    {
        constexpr int JOBS = 100;
        for (int i = 0; i < JOBS; ++i)
        {
            const double wait = std::max(0.0, m_last - m_variable->GetValue());
            m_last = wait + m_load * m_variable->GetValue();
            m_measurement.Add(m_last);
        }
        Simulator::Schedule(Seconds(JOBS), &SojournTimes::Make, this);
    }

    double m_load;
    Measurement& m_measurement;
    Ptr<RandomVariableStream> m_variable{CreateObject<InverseExponentialRandomVariable>()};
    double m_last{0};
};

/// @return for each estimate that has an interval, whether that covers the truth
Metrics
TryOnce(const Design& design)
{
    const MmckTheory theory(1, 1 / design.load);
    MeasurementHelper helper;
    Measurement& sojourn = helper.AddObservations("sojourn").SetPercentiles({95, 99});
    const SojournTimes times(design.load, sojourn);
    const Time end = Seconds(static_cast<double>(design.length) * theory.GetCorrelationTime());
    if (design.detectWarmup)
    {
        helper.DetectWarmup();
    }
    if (design.precision)
    {
        helper.StopAtPrecision(*design.precision, end);
    }
    else
    {
        Simulator::Stop(end);
    }
    Simulator::Run();

    Metrics metrics{{"length", Simulator::Now().GetSeconds() / theory.GetCorrelationTime()}};
    const double mean = *theory.Get(SOJOURN_TIME); // of an exponential distribution
    const std::map<std::string, double> truth{{"sojourn", mean},
                                              {"sojourn_p95", mean * std::log(20)},
                                              {"sojourn_p99", mean * std::log(100)}};
    for (const auto& [name, estimate] : sojourn.GetEstimates())
    {
        metrics[name] = estimate.halfWidth ? estimate.Covers(truth.at(name)) : NAN;
    }
    return metrics;
}

std::vector<Design>
ReadDesigns(const Program& program)
{
    std::optional<double> precision;
    std::vector<uint64_t> lengths = program.GetCounts("lengths", 1, 1000000);
    if (program.Has("precision"))
    {
        precision = program.GetReal("precision", 0, 1);
        lengths = program.Has("lengths") ? lengths : std::vector<uint64_t>{1000000};
    }
    std::vector<Design> designs;
    for (const uint64_t percent : program.GetCounts("loads", 1, 97))
    {
        for (const uint64_t length : lengths)
        {
            const double load = static_cast<double>(percent) / 100;
            designs.push_back({load, length, precision, program.GetFlag("detectWarmup")});
        }
    }
    return designs;
}

void
Study(const Program& program)
{
    const uint64_t runs = program.GetCount("runs", 2, 1000000);
    const auto count = static_cast<double>(runs);
    Report report;
    report.csv.columns =
        {"load", "correlation_times", "estimate", "warned", "covered_unwarned", "missed_unwarned"};
    ReplicationHelper helper;
    helper.SetWarnOfMetrics(false);
    const std::vector<Design> designs = ReadDesigns(program);
    for (const Design& design : designs)
    {
        Progress progress("load " + FormatNumber(design.load));
        helper.SetProgress(
            [&](uint64_t done) { progress.Update(static_cast<double>(done) / count); });
        const ReplicationResults results = helper.Run(runs, [&] { return TryOnce(design); });
        helper.SetFirstRun(results.runs.back().run + 1);
        for (const std::string& failure : results.GetFailures())
        {
            report.warnings.push_back(failure);
        }
        for (const char* name : {"sojourn", "sojourn_p95", "sojourn_p99"})
        {
            const Estimate covered = results.GetEstimate(name);
            const double unwarned = static_cast<double>(covered.count) / count;
            report.csv.rows.push_back({design.load,
                                       std::round(results.GetEstimate("length").mean.value_or(NAN)),
                                       name,
                                       1 - unwarned,
                                       covered.mean,
                                       unwarned * (1 - covered.mean.value_or(1))});
        }
    }
    report.text = report.csv.ToText() +
                  "\ncovered_unwarned is a share of the runs that gave an interval, and the other "
                  "two of all runs.\n" +
                  QuoteRng(DEFAULT_GENERATOR, runs * designs.size()) + "\n";
    report.json.Add("runs", runs).Add("results", report.csv.ToList());
    program.Print(report);
}

} // namespace

int
main(int argc, char* argv[])
{
    Program program(__FILE__,
                    "Counts how often a MeasurementHelper's intervals for the mean, the 95th and "
                    "the 99th\npercentile of M/M/1's sojourn time cover the truth, and how often "
                    "it warns instead.");
    program.Add("loads", "in percent", "50");
    program.Add("lengths", "in correlation times; with --precision, the cap (10^6)", "500,10000");
    program.Add("precision", "stop when all three estimates have this relative half-width");
    program.Add("detectWarmup", "let the helper find a warm-up");
    program.Add("runs", "for each load and length", "500");
    program.SupersedeType("ns3::InverseExponentialRandomVariable", "--loads");
    return program.Run(argc, argv, [&program] { Study(program); });
}
