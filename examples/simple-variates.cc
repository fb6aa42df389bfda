// SPDX-License-Identifier: GPL-2.0-only

// Draws a uniform, an exponential and a normal variable beside ns-3's own, and plots each pair over
// its density. Copy this file to scratch/, and then:
//
//   ./ns3 run "scratch/simple-variates --RngRun=2"

#include "ns3/core-module.h"
#include "ns3/stochastic-module.h"

#include <cmath>
#include <cstdio>

using namespace ns3;
using namespace ns3::stochastic;

/// What theory says of a distribution, and the part of it to plot.
struct Theory
{
    std::string name;
    double mean;
    double variance;
    double (*density)(double);
    double low;
    double high;
};

void
Compare(const Theory& theory,
        const Ptr<RandomVariableStream>& ours,
        const Ptr<RandomVariableStream>& stock,
        uint32_t count)
{
    std::printf("\n%-40s %8s %8s\n", theory.name.c_str(), "mean", "variance");
    Figure figure{theory.name, "The " + theory.name + " distribution", "x", "density", {}};
    for (const auto& variable : {ours, stock})
    {
        std::vector<double> values(count);
        for (double& value : values)
        {
            value = variable->GetValue();
        }
        const std::string name = variable->GetInstanceTypeId().GetName();
        const SampleMoments sample(values);
        std::printf("  %-38s %8.4f %8.4f\n", name.c_str(), sample.GetMean(), sample.GetVariance());
        figure.series.push_back(MakeHistogram(name, values, theory.low, theory.high, 40));
    }
    std::printf("  %-38s %8.4f %8.4f\n", "theory", theory.mean, theory.variance);

    Series curve{"theory", Series::LINE, {}};
    for (int i = 0; i <= 200; ++i)
    {
        const double x = theory.low + (theory.high - theory.low) * i / 200;
        curve.points.emplace_back(x, theory.density(x));
    }
    figure.series.push_back(curve);
    figure.commands = "set yrange [0:*]";
    figure.Write(".");
}

int
main(int argc, char* argv[])
{
    uint32_t count = 100000;
    CommandLine cmd(__FILE__);
    cmd.AddValue("count", "values from each variable", count);
    cmd.Parse(argc, argv);
    NS_ABORT_MSG_IF(count < 2, "--count must be at least 2");

    auto uniform = CreateObject<LcgUniformRandomVariable>();
    auto stockUniform = CreateObject<UniformRandomVariable>();
    Compare({"uniform", 0.5, 1.0 / 12, [](double) { return 1.0; }, 0, 1},
            uniform,
            stockUniform,
            count);

    auto exponential = CreateObject<InverseExponentialRandomVariable>();
    auto stockExponential = CreateObject<ExponentialRandomVariable>();
    exponential->SetAttribute("Mean", DoubleValue(2));
    stockExponential->SetAttribute("Mean", DoubleValue(2));
    const auto decay = [](double x) { return std::exp(-x / 2) / 2; };
    Compare({"exponential", 2, 4, decay, 0, 12}, exponential, stockExponential, count);

    auto normal = CreateObject<PolarNormalRandomVariable>();
    auto stockNormal = CreateObject<NormalRandomVariable>();
    const auto bell = [](double x) { return std::exp(-x * x / 2) / std::sqrt(2 * M_PI); };
    Compare({"normal", 0, 1, bell, -4, 4}, normal, stockNormal, count);

    std::printf(
        "\nThe plots are uniform.png, exponential.png and normal.png, if gnuplot is here.\n");
    return 0;
}
