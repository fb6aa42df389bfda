// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-batch-means.h"

#include "doubts.h"
#include "series-judgement.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>

namespace ns3::stochastic
{
namespace
{

constexpr size_t LEAST_BATCHES = 10;
constexpr size_t LEAST_TESTED = 32;

/// Von Neumann's ratio test at the one-sided 10% level, on values whose mean is zero.
bool
AreCorrelated(const std::vector<double>& residuals)
{
    return ScoreNeighbours(residuals) > 1.2816;
}

} // namespace

void
BatchMeans::Add(double sum, double weight)
{
    if (++m_inOpen < m_cellSize)
    {
        AddRemainder(sum, weight);
    }
    else
    {
        AddCell(sum, weight);
    }
}

void
BatchMeans::AddCell(double sum, double weight)
{
    AddRemainder(sum, weight);
    Close();
}

void
BatchMeans::Close()
{
    m_cells.push_back(m_open);
    m_open = {};
    m_inOpen = 0;
    if (m_cells.size() == MAX_CELLS)
    {
        m_cells = Group(0, MAX_CELLS / 2);
        m_cellSize *= 2;
    }
}

void
BatchMeans::AddRemainder(double sum, double weight)
{
    if (!std::isfinite(sum) || !std::isfinite(weight) || weight < 0)
    {
        throw std::invalid_argument("batch means need finite values, and weights of 0 or more");
    }
    if (weight == 0)
    {
        Gather({sum, 0, 0}, 0);
        return;
    }
    const double value = sum / weight;
    m_origin = m_values == 0 ? value : m_origin;
    Gather({sum, weight, weight * (value - m_origin) * (value - m_origin)}, 1);
}

void
BatchMeans::Gather(const Cell& sums, double values)
{
    m_open += sums;
    m_values += values;
}

uint64_t
BatchMeans::GetCellSize() const
{
    return m_cellSize;
}

std::vector<double>
BatchMeans::GetCellMeans() const
{
    std::vector<double> means;
    means.reserve(m_cells.size());
    for (const Cell& cell : m_cells)
    {
        means.push_back(cell.weight > 0 ? cell.sum / cell.weight : NAN);
    }
    return means;
}

std::vector<BatchMeans::Cell>
BatchMeans::Group(size_t first, size_t count) const
{
    std::vector<Cell> groups(count);
    for (size_t i = first; i < m_cells.size(); ++i)
    {
        groups[(i - first) * count / (m_cells.size() - first)] += m_cells[i];
    }
    groups.back() += m_open;
    return groups;
}

std::string
BatchMeans::Judge(size_t first, const Cell& total) const
{
    std::vector<SeriesJudgement::Cell> cells;
    for (size_t i = first; i < m_cells.size(); ++i)
    {
        cells.push_back({m_cells[i].sum, m_cells[i].weight});
    }
    cells.push_back({m_open.sum, m_open.weight});
    const double offset = total.sum / total.weight - m_origin;
    const double values = m_values * (total.weight / Group(0, 1).front().weight);
    return SeriesJudgement(cells).JudgeMean(total.squares / total.weight - offset * offset,
                                            static_cast<uint64_t>(values));
}

BatchEstimate
BatchMeans::GetEstimate(size_t skippedCells) const
{
    BatchEstimate estimate;
    const Cell total = Group(skippedCells, 1).front();
    if (total.weight == 0)
    {
        estimate.doubt = doubts::NO_VALUES;
        return estimate;
    }
    const double mean = total.sum / total.weight;
    estimate.mean = mean;
    estimate.doubt = Judge(skippedCells, total);
    estimate.correlated = !estimate.doubt.empty() && estimate.doubt != doubts::CONSTANT;

    // The delta method for a ratio. With equal weights, these are the batch means less the mean.
    const auto residuals = [&](size_t count) {
        std::vector<double> values;
        for (const Cell& batch : Group(skippedCells, count))
        {
            values.push_back((batch.sum - mean * batch.weight) * static_cast<double>(count) /
                             total.weight);
        }
        return values;
    };

    size_t count = m_cells.size() - std::min(skippedCells, m_cells.size());
    if (count < LEAST_TESTED)
    {
        return estimate;
    }
    while (count >= LEAST_TESTED && AreCorrelated(residuals(count)))
    {
        count /= 2;
    }
    estimate.count = std::max(count / 8, LEAST_BATCHES);
    estimate.halfWidth = SampleMoments(residuals(estimate.count)).GetEstimate().halfWidth;

    const auto batches = Group(skippedCells, estimate.count);
    const auto zeros = std::count_if(batches.begin(), batches.end(), [](const Cell& batch) {
        return batch.sum == 0;
    });
    estimate.rare = 2 * static_cast<size_t>(zeros) > batches.size();
    if (estimate.rare && estimate.halfWidth)
    {
        estimate.doubt = doubts::RARE;
    }
    else if (!estimate.halfWidth && estimate.doubt.empty())
    {
        estimate.doubt = doubts::CONSTANT;
    }
    // The judgement has batches of its own, and those may be equal where these are not.
    estimate.correlated |= estimate.halfWidth && estimate.doubt == doubts::CONSTANT;
    return estimate;
}

Truncation
BatchMeans::FindWarmup() const
{
    constexpr size_t GROUP = 5;
    const size_t groups = m_cells.size() / GROUP;
    SampleMoments rest;
    double least = std::numeric_limits<double>::infinity();
    size_t best = 0;
    double kept = 0;
    for (size_t cut = groups; cut-- > 0;)
    {
        Cell group;
        for (size_t i = cut * GROUP; i < (cut + 1) * GROUP; ++i)
        {
            group += m_cells[i];
        }
        if (group.weight == 0)
        {
            continue;
        }
        rest.Add(group.sum / group.weight);
        ++kept;
        // The last few groups always look steady, so no cut is sought among the last quarter.
        const double error = rest.GetVariance() * (kept - 1) / (kept * kept);
        if (4 * cut <= 3 * groups && error <= least)
        {
            least = error;
            best = cut;
        }
    }
    return {GROUP * std::min(best, groups / 2), groups > 1 && best <= groups / 2};
}

} // namespace ns3::stochastic
