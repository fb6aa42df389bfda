// SPDX-License-Identifier: GPL-2.0-only

#include "steady-series.h"

#include "doubts.h"
#include "stochastic-batch-means.h"

#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

namespace ns3::stochastic
{
namespace
{

using namespace doubts;
using Bin = AdaptiveHistogram::Bin;

constexpr size_t MAX_CELLS = 2 * SeriesJudgement::LEAST_CELLS;

/// A percentile needs so many independent values beyond it.
constexpr double LEAST_BEYOND = 50;

/// A half-width is at least so many times the resolution.
constexpr double RESOLUTION_MARGIN = 4;

void
AddTo(std::vector<double>& sums, const std::vector<double>& more)
{
    std::transform(sums.begin(), sums.end(), more.begin(), sums.begin(), std::plus<>());
}

/// The share of an old group that goes into a new one.
struct Transfer
{
    size_t from;
    size_t to;
    double share;
};

/// @return how the weights @p before overlap those @p after, when each lot is laid end to end
std::vector<Transfer>
MatchByRank(const std::vector<double>& before, std::vector<double> after)
{
    std::vector<Transfer> transfers;
    after.back() = HUGE_VAL; // takes what rounding leaves over
    for (size_t from = 0, to = 0; from < before.size(); ++from)
    {
        for (double left = before[from]; left > 0;)
        {
            const double part = std::min(left, after[to]);
            transfers.push_back({from, to, part / before[from]});
            left -= part;
            after[to] -= part;
            to += after[to] > 0 ? 0 : 1;
        }
    }
    return transfers;
}

/// Where a sorted histogram reaches some weight.
struct Place
{
    double value;      //!< there
    double resolution; //!< how far off that may be
    double below;      //!< the weight of the values that are surely less
    double within;     //!< that of those which cannot be told from it
};

Place
FindPlace(const std::vector<Bin>& sorted, double weight)
{
    double below = 0;
    auto bin = sorted.begin();
    for (; bin + 1 != sorted.end() && weight > below + bin->weight; ++bin)
    {
        below += bin->weight;
    }
    const double rest = bin->weight - bin->atLow;
    if (weight <= below + bin->atLow || rest <= 0)
    {
        return {bin->low, 0, below, bin->atLow};
    }
    below += bin->atLow;
    const double share = std::min((weight - below) / rest, 1.0);
    const double width = bin->high - bin->low;
    return {bin->low + share * width, std::max(share, 1 - share) * width, below, rest};
}

/// @return the variance of a value's part in the share @p p: 1 for the share @p below, 0 above, and
/// the same fraction for all of the share @p within
double
FindShareVariance(double p, double below, double within)
{
    return below + (p - below) * (p - below) / within - p * p;
}

} // namespace

void
SteadySeries::Prepare(double value, double weight)
{
    if (m_count < EARLY_VALUES)
    {
        m_origin = m_count == 0 ? value : m_origin;
        m_early.emplace_back(value, weight);
        return;
    }
    Flush();
    m_early.empty() ? Regroup() : PlaceEarlyValues();
    m_nextRegrouping *= 4;
}

void
SteadySeries::Flush()
{
    const size_t count = std::exchange(m_pendingCount, 0);
    for (size_t i = 0; i < count; ++i)
    {
        m_histogram.Prefetch(m_pending[i].first);
    }
    for (size_t i = 0; i < count; ++i)
    {
        const auto [value, weight] = m_pending[i];
        m_open.groups[m_histogram.Add(value, weight)] += weight;
    }
}

void
SteadySeries::PlaceEarlyValues()
{
    m_histogram.Regroup();
    auto next = m_early.begin();
    for (size_t i = 0; i <= m_cells.size(); ++i)
    {
        Cell& cell = i < m_cells.size() ? m_cells[i] : m_open;
        cell.groups.assign(AdaptiveHistogram::GROUPS, 0);
        for (double room = cell.sums.weight; room > 0 && next != m_early.end();)
        {
            const double part = std::min(room, next->second);
            cell.groups[m_histogram.FindGroup(next->first)] += part;
            room -= part;
            next->second -= part;
            next += next->second > 0 ? 0 : 1;
        }
    }
    m_early = Curve();
}

void
SteadySeries::Regroup()
{
    const std::vector<Transfer> transfers = MatchByRank(SumGroups(), m_histogram.Regroup());
    for (size_t i = 0; i <= m_cells.size(); ++i)
    {
        std::vector<double>& groups = (i < m_cells.size() ? m_cells[i] : m_open).groups;
        const std::vector<double> old = std::exchange(groups, std::vector<double>(groups.size()));
        for (const Transfer& transfer : transfers)
        {
            groups[transfer.to] += transfer.share * old[transfer.from];
        }
    }
}

std::vector<double>
SteadySeries::SumGroups() const
{
    std::vector<double> weights = m_open.groups;
    for (const Cell& cell : m_cells)
    {
        AddTo(weights, cell.groups);
    }
    return weights;
}

bool
SteadySeries::FillCells(double value, size_t group, double weight, double end)
{
    while (m_count == 1 && weight > MAX_CELLS * m_cellWeight)
    {
        m_cellWeight *= 2; // saves filling cells that would only be merged
    }
    bool doubled = false;
    while (m_open.sums.weight + weight >= m_cellWeight)
    {
        const double part = m_cellWeight - m_open.sums.weight;
        AddToSums(value, part);
        m_open.groups[group] += part;
        weight -= part;
        m_open.end = end - weight;
        m_cells.push_back(
            std::exchange(m_open, {{}, 0, std::vector<double>(m_open.groups.size())}));
        if (m_cells.size() == MAX_CELLS)
        {
            MergeCells();
            doubled = true;
        }
    }
    AddToSums(value, weight);
    m_open.groups[group] += weight;
    return doubled;
}

void
SteadySeries::MergeCells()
{
    for (size_t i = 0; i < MAX_CELLS / 2; ++i)
    {
        const Cell& first = m_cells[2 * i];
        Cell& second = m_cells[2 * i + 1];
        second.sums = {first.sums.sum + second.sums.sum, first.sums.weight + second.sums.weight};
        AddTo(second.groups, first.groups);
        m_cells[i] = std::move(second);
    }
    m_cells.resize(MAX_CELLS / 2);
    m_cellWeight *= 2;
}

void
SteadySeries::Correct(double change, double weight)
{
    if (weight >= GetWeight())
    {
        m_shift += change;
        return;
    }
    for (size_t i = m_cells.size() + 1; weight > 0 && i-- > 0;)
    {
        SeriesJudgement::Cell& sums = (i < m_cells.size() ? m_cells[i] : m_open).sums;
        if (const double part = std::min(weight, sums.weight); part > 0)
        {
            m_squares += part * change * (change + 2 * sums.sum / sums.weight);
            sums.sum += part * change;
            weight -= part;
            m_hasHistogram = false;
        }
    }
}

uint64_t
SteadySeries::GetCount() const
{
    return m_count;
}

double
SteadySeries::GetWeight() const
{
    return static_cast<double>(m_cells.size()) * m_cellWeight + m_open.sums.weight;
}

std::vector<SeriesJudgement::Cell>
SteadySeries::ListSums() const
{
    std::vector<SeriesJudgement::Cell> sums;
    for (const Cell& cell : m_cells)
    {
        sums.push_back(cell.sums);
    }
    sums.push_back(m_open.sums);
    return sums;
}

SeriesEstimate
SteadySeries::GetMean() const
{
    SeriesEstimate estimate;
    if (m_count == 0 || !std::isfinite(m_squares))
    {
        estimate.doubt = m_count == 0 ? NO_VALUES : "has values too large to be squared";
        return estimate;
    }
    const SeriesJudgement series(ListSums());
    const double offset = series.GetMean();
    estimate.mean = m_origin + offset + m_shift;
    estimate.doubt = series.JudgeMean(m_squares / GetWeight() - offset * offset, m_count);
    if (estimate.doubt.empty())
    {
        const Estimate batches = series.GetEstimate();
        estimate.halfWidth = batches.halfWidth;
        estimate.count = batches.count;
    }
    return estimate;
}

std::vector<SeriesEstimate>
SteadySeries::GetEstimates(const std::vector<double>& percents)
{
    Flush();
    const SeriesEstimate mean = GetMean();
    if (!mean.mean || percents.empty())
    {
        return {1 + percents.size(), mean};
    }
    if (!m_hasHistogram)
    {
        SeriesEstimate unknown;
        unknown.doubt = "is unknown: a source that was connected late showed its value only "
                        "later still; call SetInitialValue() before the run";
        std::vector<SeriesEstimate> estimates{mean};
        estimates.resize(1 + percents.size(), unknown);
        return estimates;
    }
    if (!m_early.empty())
    {
        SteadySeries placed = *this;
        placed.PlaceEarlyValues();
        return placed.GetEstimates(percents);
    }
    const Bins sorted = m_histogram.GetSortedBins();
    std::vector<SeriesEstimate> estimates{mean};
    for (const double percent : percents)
    {
        SeriesEstimate& estimate = estimates.emplace_back(GetPercentile(percent / 100, sorted));
        if (mean.doubt == DRIFTS || mean.doubt == CONSTANT)
        {
            estimate.halfWidth.reset();
            estimate.doubt = mean.doubt;
        }
    }
    return estimates;
}

std::pair<SeriesJudgement, double>
SteadySeries::JudgeShares(double p) const
{
    // The group at the quantile counts with the part that makes the share of the whole series p.
    const std::vector<double> weights = SumGroups();
    size_t group = 0;
    double below = 0;
    for (; group + 1 < weights.size() && below + weights[group] / GetWeight() < p * (1 - 1e-12);
         ++group)
    {
        below += weights[group] / GetWeight();
    }
    const double within = weights[group] / GetWeight();
    std::vector<SeriesJudgement::Cell> shares = ListSums();
    for (size_t i = 0; i < shares.size(); ++i)
    {
        const double* groups = (i < m_cells.size() ? m_cells[i] : m_open).groups.data();
        shares[i].sum =
            std::accumulate(groups, groups + group, (p - below) / within * groups[group]);
    }
    return {SeriesJudgement(shares), FindShareVariance(p, below, within)};
}

SeriesEstimate
SteadySeries::GetPercentile(double p, const Bins& sorted) const
{
    SeriesEstimate estimate;
    const double beyond = std::min(p, 1 - p);
    const auto count = static_cast<double>(m_count);
    // The margin keeps a rank such as 0.07 * 100 from being rounded up to the next value.
    const auto find = [&](double share) {
        return FindPlace(sorted, share * GetWeight() * (1 - 1e-15));
    };
    if (GetWeight() * beyond < 1 - 1e-9)
    {
        estimate.doubt = FEW_BEYOND;
        return estimate;
    }
    const Place place = find(p);
    estimate.mean = place.value + m_shift;
    estimate.resolution = place.resolution;
    const auto [shares, variance] = JudgeShares(p);
    // The cells do not see what goes on inside a group, and so miss a part of the variance.
    const double whole =
        FindShareVariance(p, place.below / GetWeight(), place.within / GetWeight());
    estimate.doubt = whole > 2 * variance + 1e-12 ? MOVED : shares.JudgeLength(variance, m_count);
    if (estimate.doubt.empty() &&
        std::min(shares.CountIndependent(variance), count) * beyond < LEAST_BEYOND)
    {
        estimate.doubt = FEW_BEYOND;
    }
    if (estimate.doubt.empty())
    {
        const Estimate share = shares.GetEstimate();
        const double reach = *share.halfWidth * std::sqrt(std::max(1.0, whole / variance));
        estimate.count = share.count;
        estimate.halfWidth = std::max({find(p + reach).value - place.value,
                                       place.value - find(p - reach).value,
                                       RESOLUTION_MARGIN * place.resolution});
    }
    return estimate;
}

bool
SteadySeries::HasSettled() const
{
    if (m_count < MAX_CELLS || !std::isfinite(m_squares))
    {
        return false;
    }
    BatchMeans cells;
    for (const Cell& cell : m_cells)
    {
        cells.Add(cell.sums.sum, cell.sums.weight);
    }
    const Truncation cut = cells.FindWarmup();
    const auto sums = ListSums();
    const SeriesJudgement rest({sums.begin() + static_cast<ptrdiff_t>(cut.cells), sums.end()});
    return cut.settled && rest.GetEstimate().halfWidth && !rest.Drifts() && !rest.IsCorrelated();
}

SteadySeries::Curve
SteadySeries::GetCourse() const
{
    Curve course;
    for (const Cell& cell : m_cells)
    {
        course.emplace_back(cell.end, m_origin + cell.sums.sum / cell.sums.weight + m_shift);
    }
    return course;
}

SteadySeries::Curve
SteadySeries::GetTail()
{
    Flush();
    // From the top down, with a point whenever the share has grown by 2%.
    constexpr double LEAST_SHARE = 1e-8;
    const Bins sorted = m_hasHistogram ? m_histogram.GetSortedBins() : Bins();
    Curve tail;
    double above = 0;
    for (auto bin = sorted.rbegin(); bin != sorted.rend(); ++bin)
    {
        const double share = above / GetWeight();
        if (share >= (tail.empty() ? LEAST_SHARE : 1.02 * tail.back().second) ||
            bin + 1 == sorted.rend())
        {
            tail.emplace_back(bin->high + m_shift, share);
        }
        above += bin->weight;
    }
    std::reverse(tail.begin(), tail.end());
    return tail;
}

} // namespace ns3::stochastic
