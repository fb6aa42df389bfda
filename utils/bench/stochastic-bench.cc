// SPDX-License-Identifier: GPL-2.0-only

// Measures the module beside ns-3's own variables and schedulers, in one run.

#include "benchmarks.h"

#include "ns3/stochastic-table.h"

#include <algorithm>
#include <benchmark/benchmark.h>
#include <cmath>
#include <iostream>
#include <map>

using namespace ns3::stochastic;

namespace
{

/// Google Benchmark's report on stderr, and then each time as a ratio to its peers.
class RatioReporter : public benchmark::ConsoleReporter
{
  public:
    RatioReporter()
        : ConsoleReporter(OO_None)
    {
        SetOutputStream(&std::cerr);
    }

    void ReportRuns(const std::vector<Run>& runs) override
    {
        ConsoleReporter::ReportRuns(runs);
        for (const auto& run : runs)
        {
            if (run.run_type == Run::RT_Iteration)
            {
                // Of several repetitions, the fastest is the least disturbed.
                double& best =
                    m_nanoseconds.try_emplace(run.run_name.function_name, INFINITY).first->second;
                best = std::min(best, run.GetAdjustedCPUTime());
            }
        }
    }

    Table Summarize() const
    {
        Table table{{"benchmark", "ns", "times_faster_than_stock", "times_faster_than_boost"}, {}};
        for (const auto& [name, nanoseconds] : m_nanoseconds)
        {
            table.rows.push_back({name,
                                  std::round(100 * nanoseconds) / 100,
                                  Compare(name, "stock"),
                                  Compare(name, "boost")});
        }
        return table;
    }

  private:
    /// @return how many times faster @p name is than the fastest such @p peer in its group, if any
    Json Compare(const std::string& name, const std::string& peer) const
    {
        const std::string start = name.substr(0, name.find('/') + 1) + peer;
        double fastest = INFINITY;
        for (const auto& [other, nanoseconds] : m_nanoseconds)
        {
            fastest = other.rfind(start, 0) == 0 ? std::min(fastest, nanoseconds) : fastest;
        }
        return std::isinf(fastest) ? Json()
                                   : std::round(100 * fastest / m_nanoseconds.at(name)) / 100;
    }

    std::map<std::string, double> m_nanoseconds;
};

} // namespace

int
main(int argc, char* argv[])
{
    benchmark::Initialize(&argc, argv);
    if (benchmark::ReportUnrecognizedArguments(argc, argv))
    {
        return 1;
    }
    if (!RegisterSwapBenchmarks())
    {
        RegisterDrawBenchmarks();
        RegisterQueueBenchmarks();
    }
    RatioReporter reporter;
    if (benchmark::RunSpecifiedBenchmarks(&reporter) > 0)
    {
        std::cout << '\n' << reporter.Summarize().ToText();
    }
    return 0;
}
