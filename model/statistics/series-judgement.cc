// SPDX-License-Identifier: GPL-2.0-only

#include "series-judgement.h"

#include "doubts.h"
#include "stochastic-distributions.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::stochastic
{
namespace
{

constexpr size_t INTERVAL_BATCHES = 20;
constexpr size_t TESTED_BATCHES = 64;
constexpr double FALSE_ALARMS = 1e-3;

// A short run that misses the long excursions looks calm, and has a narrow interval round a wrong
// value. So a correlated series must be worth far more independent values than normality asks for.
constexpr double LEAST_INDEPENDENT = 1500;
constexpr double MOST_SKEWNESS = 0.25;

double
SumSquares(const std::vector<double>& values)
{
    return std::inner_product(values.begin(), values.end(), values.begin(), 0.0);
}

} // namespace

double
ScoreNeighbours(const std::vector<double>& residuals)
{
    const double squares = SumSquares(residuals);
    double steps = 0;
    for (size_t i = 1; i < residuals.size(); ++i)
    {
        steps += std::pow(residuals[i] - residuals[i - 1], 2);
    }
    const auto k = static_cast<double>(residuals.size());
    return squares > 0 ? (1 - steps / (2 * squares)) / std::sqrt((k - 2) / (k * k - 1)) : 0;
}

SeriesJudgement::SeriesJudgement(std::vector<Cell> cells)
    : m_cells(std::move(cells))
{
    for (const Cell& cell : m_cells)
    {
        m_total.sum += cell.sum;
        m_total.weight += cell.weight;
    }
}

double
SeriesJudgement::GetMean() const
{
    return m_total.sum / m_total.weight;
}

std::string
SeriesJudgement::JudgeMean(double variance, uint64_t count) const
{
    const std::string doubt = JudgeLength(variance, count);
    return doubt.empty() && std::abs(GetSkewness()) > MOST_SKEWNESS ? doubts::SKEWED : doubt;
}

std::string
SeriesJudgement::JudgeLength(double variance, uint64_t count) const
{
    if (!IsTestable())
    {
        return doubts::TOO_SHORT;
    }
    if (!GetEstimate().halfWidth)
    {
        return doubts::CONSTANT;
    }
    if (Drifts())
    {
        return doubts::DRIFTS;
    }
    const double needed = std::min(LEAST_INDEPENDENT, static_cast<double>(count) / 2);
    const bool enough = count >= 2 * LEAST_CELLS && CountIndependent(variance) >= needed;
    return enough && !IsCorrelated() ? "" : doubts::TOO_SHORT;
}

bool
SeriesJudgement::IsTestable() const
{
    return m_cells.size() >= LEAST_CELLS;
}

std::vector<double>
SeriesJudgement::GetResiduals(size_t count) const
{
    std::vector<double> residuals(count);
    const double mean = GetMean();
    const double batchWeight = m_total.weight / static_cast<double>(count);
    for (size_t i = 0; i < m_cells.size(); ++i)
    {
        residuals[i * count / m_cells.size()] +=
            (m_cells[i].sum - mean * m_cells[i].weight) / batchWeight;
    }
    return residuals;
}

Estimate
SeriesJudgement::GetEstimate() const
{
    Estimate estimate = SampleMoments(GetResiduals(INTERVAL_BATCHES)).GetEstimate();
    estimate.mean = GetMean();
    return estimate;
}

bool
SeriesJudgement::Drifts() const
{
    const std::vector<double> residuals = GetResiduals(INTERVAL_BATCHES);
    std::vector<double> places(INTERVAL_BATCHES);
    std::iota(places.begin(), places.end(), -(INTERVAL_BATCHES - 1.0) / 2);
    const double product = std::inner_product(places.begin(), places.end(), residuals.begin(), 0.0);
    const double explained = product * product / SumSquares(places);
    const double freedom = INTERVAL_BATCHES - 2;
    return explained * freedom > std::pow(StudentQuantile(1 - FALSE_ALARMS / 2, freedom), 2) *
                                     (SumSquares(residuals) - explained);
}

bool
SeriesJudgement::IsCorrelated() const
{
    return ScoreNeighbours(GetResiduals(TESTED_BATCHES)) > NormalQuantile(1 - FALSE_ALARMS);
}

double
SeriesJudgement::CountIndependent(double variance) const
{
    // Many short batches, so that this hardly depends on the luck of the interval's few long ones.
    return variance * LEAST_CELLS * (LEAST_CELLS - 1) / SumSquares(GetResiduals(LEAST_CELLS));
}

double
SeriesJudgement::GetSkewness() const
{
    const std::vector<double> residuals = GetResiduals(LEAST_CELLS);
    const double scale = std::sqrt(SumSquares(residuals));
    double cubes = 0;
    for (const double residual : residuals)
    {
        cubes += std::pow(residual / scale, 3);
    }
    return cubes;
}

} // namespace ns3::stochastic
