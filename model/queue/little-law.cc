// SPDX-License-Identifier: GPL-2.0-only

#include "little-law.h"

#include "../statistics/doubts.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace ns3::stochastic
{
namespace
{

/// Under overload the half-width grows with the run too, so this is a share of the mean.
constexpr double TOLERABLE_GROWTH = 0.01;

/// Times that hardly vary have a narrower interval than the gap that the last few jobs leave.
constexpr double NEGLIGIBLE_SHARE = 5e-4;

bool
GrowsThroughout(const std::vector<double>& gaps)
{
    std::array<double, 8> parts{};
    for (size_t i = 0; i < gaps.size(); ++i)
    {
        parts.at(i * parts.size() / gaps.size()) += gaps[i];
    }
    return std::all_of(parts.begin(), parts.end(), [](double part) { return part > 0; });
}

} // namespace

bool
GapMatters(double gap, const Estimate& time)
{
    return time.mean && time.halfWidth &&
           std::abs(gap) >
               std::max(TOLERABLE_BIAS * *time.halfWidth, NEGLIGIBLE_SHARE * *time.mean);
}

void
CheckByLittle(BatchEstimate& time, const std::vector<double>& gaps)
{
    if (!time.mean)
    {
        return;
    }
    const double gap = std::abs(std::accumulate(gaps.begin(), gaps.end(), 0.0));
    const bool matters = GapMatters(gap, time);
    if ((matters && gap > *time.halfWidth) ||
        (gap > TOLERABLE_GROWTH * *time.mean && GrowsThroughout(gaps)))
    {
        time.halfWidth.reset();
    }
    else if (!matters)
    {
        return;
    }
    time.correlated = true;
    time.doubt = doubts::LITTLE;
}

} // namespace ns3::stochastic
