// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-hold-model.h"

#include "stochastic-queue-simulation.h"

#include "ns3/integer.h"
#include "ns3/object-factory.h"
#include "ns3/pluggable-uniform-random-variable.h"
#include "ns3/simulator.h"
#include "ns3/stochastic-input-error.h"

#include <cmath>
#include <map>

namespace ns3::stochastic
{
namespace
{

/// A prime, so that no number of pending events keeps step with the table.
constexpr size_t INCREMENTS = 262139;

/// Each turns a uniform into seconds.
const std::map<std::string, double (*)(double)>&
GetQuantiles()
{
    static const std::map<std::string, double (*)(double)> quantiles{
        {"exponential", [](double u) { return -std::log1p(-u); }},
        {"uniform", [](double u) { return 2 * u; }},
        // Nine in ten are short, and the rest a hundred times as long.
        {"bimodal", [](double u) { return u < 0.9 ? u / 9 : 9.5 + (u - 0.9); }},
        {"constant", [](double) { return 1.0; }},
        // Half in [0, 0.1] and half in [5.6, 5.7], the calendar queue's bad case.
        {"clusters", [](double u) { return u < 0.5 ? u / 5 : 5.5 + u / 5; }}};
    return quantiles;
}

} // namespace

std::vector<std::string>
HoldModel::GetDistributions()
{
    return {"exponential", "uniform", "bimodal", "constant", "clusters"};
}

std::vector<std::string>
HoldModel::GetSchedulers()
{
    return {"Map", "List", "Heap", "Calendar", "PriorityQueue", "Splay", "Radix"};
}

HoldModel::HoldModel(const std::string& scheduler, const std::string& distribution)
    : m_increments(INCREMENTS)
{
    const auto quantile = GetQuantiles().find(distribution);
    if (quantile == GetQuantiles().end())
    {
        ReportBadInput("distribution=" + distribution +
                       ": must be one of HoldModel::GetDistributions()");
    }
    if (IsInRealTime())
    {
        ReportBadInput("the hold model measures speed, so it cannot run in real time");
    }
    const auto uniform =
        CreateObjectWithAttributes<PluggableUniformRandomVariable>("Stream", IntegerValue(0));
    const auto stepsPerSecond = static_cast<double>(Seconds(1).GetTimeStep());
    for (auto& increment : m_increments)
    {
        increment = std::llround(quantile->second(uniform->GetValue(0, 1)) * stepsPerSecond);
    }
    Simulator::SetScheduler(ObjectFactory("ns3::" + scheduler + "Scheduler"));
}

HoldModel::~HoldModel()
{
    Simulator::Destroy();
}

void
HoldModel::Add(uint64_t count)
{
    for (uint64_t i = 0; i < count; ++i)
    {
        ScheduleOne();
    }
}

void
HoldModel::Run(uint64_t count)
{
    m_left = count;
    Simulator::Run();
}

void
HoldModel::ScheduleOne()
{
    Simulator::Schedule(TimeStep(m_increments[m_next]), &HoldModel::Hold, this);
    m_next = m_next + 1 == INCREMENTS ? 0 : m_next + 1;
}

void
HoldModel::Hold()
{
    ScheduleOne();
    if (--m_left == 0)
    {
        Simulator::Stop();
    }
}

} // namespace ns3::stochastic
