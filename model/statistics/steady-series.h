// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_STEADY_SERIES_H
#define STOCHASTIC_STEADY_SERIES_H

/**
 * @file
 * @ingroup stochastic-statistics
 */

#include "adaptive-histogram.h"
#include "series-judgement.h"

#include <array>
#include <cstddef>
#include <utility>

namespace ns3::stochastic
{

/**
 * @ingroup stochastic-statistics
 * The mean and the percentiles of a correlated series, in at most 10 MB.
 *
 * A histogram of all values gives the percentiles. For their intervals the series is also cut into
 * 128 to 256 cells of equal weight, each with its weight in every group of that histogram. Batch
 * means give an interval for the share of the values below a percentile, and the histogram turns
 * its two ends into values (Woodruff's method). That needs no density, so it holds for ties too.
 */
class SteadySeries
{
  public:
    /// Points of a plot.
    using Curve = std::vector<std::pair<double, double>>;

    /**
     * @param value finite
     * @param weight 1 for an observation; or the time steps for which the value held, above 0
     * @param end the time step of the observation, or that at which the value ceased to hold
     * @return whether the series has doubled since that was last returned
     */
    bool Add(double value, double weight, double end)
    {
        value -= m_shift;
        if (m_count == m_nextRegrouping || m_count < EARLY_VALUES)
        {
            Prepare(value, weight);
        }
        ++m_count;
        m_squares += weight * (value - m_origin) * (value - m_origin);
        if (m_open.sums.weight + weight >= m_cellWeight)
        {
            Flush();
            return FillCells(value, m_histogram.Add(value, weight), weight, end);
        }
        AddToSums(value, weight);
        m_pending[m_pendingCount] = {value, weight};
        if (++m_pendingCount == m_pending.size())
        {
            Flush();
        }
        return false;
    }

    /// Adds @p change to the latest values, as many as have this @p weight. Unless those are all,
    /// only the mean can follow, and there are no more percentiles.
    void Correct(double change, double weight);

    /// @return the calls of Add()
    uint64_t GetCount() const;

    /// @return the weighted mean; and then, for each of @p percents, the least value that so many
    /// percent do not exceed
    std::vector<SeriesEstimate> GetEstimates(const std::vector<double>& percents);

    /// @return whether MSER-5 ends the warm-up in the first half, and the rest looks steady
    bool HasSettled() const;

    /// @return the end and the mean of each full cell
    Curve GetCourse() const;

    /// @return values with the share of the weight that lies above them, a thousand at most
    Curve GetTail();

  private:
    using Bins = std::vector<AdaptiveHistogram::Bin>; //!< a histogram

    /// So many values are kept as they are, until there are enough to choose the groups.
    static constexpr uint64_t EARLY_VALUES = 4096;

    /// A stretch of the series.
    struct Cell
    {
        SeriesJudgement::Cell sums;    //!< of the values less m_origin
        double end{0};                 //!< in time steps
        std::vector<double> groups{0}; //!< the weight in each
    };

    /// Keeps an early value, or chooses the groups anew before a later one.
    void Prepare(double value, double weight);

    /// Chooses the first groups, and puts the early values into them.
    void PlaceEarlyValues();

    /// Chooses new groups, among which each cell's old ones are shared out by rank.
    void Regroup();

    /// Adds what fits to the sums of the open cell.
    void AddToSums(double value, double weight)
    {
        m_open.sums.sum += weight * (value - m_origin);
        m_open.sums.weight += weight;
    }

    /// Puts the pending values into the histogram, and into the groups of the open cell.
    void Flush();

    /// Add(), for a value that completes one cell or more.
    bool FillCells(double value, size_t group, double weight, double end);

    /// Halves the number of cells.
    void MergeCells();

    /// @return the sums of all cells, the open one too
    std::vector<SeriesJudgement::Cell> ListSums() const;

    /// @return the weighted mean
    SeriesEstimate GetMean() const;

    /// @return the estimate for a share @p p, given the @p sorted bins of the histogram
    SeriesEstimate GetPercentile(double p, const Bins& sorted) const;

    /// @return the weight in each group, over all cells
    std::vector<double> SumGroups() const;

    /// @return the series of the shares below the quantile for @p p, and the variance of one
    /// value's part in it
    std::pair<SeriesJudgement, double> JudgeShares(double p) const;

    /// @return the weight of all values
    double GetWeight() const;

    uint64_t m_count{0};       //!< see GetCount()
    double m_shift{0};         //!< of all values, by Correct(); they are kept without it
    bool m_hasHistogram{true}; //!< false once Correct() has left that behind
    double m_origin{0};        //!< the first value; sums relative to it do not cancel
    double m_squares{0};       //!< the weighted squares of the distances from it
    double m_cellWeight{1};    //!< of a full cell
    Cell m_open;               //!< the cell being filled
    uint64_t m_nextRegrouping{EARLY_VALUES}; //!< the count at which that is due
    AdaptiveHistogram m_histogram;           //!< of all values
    std::vector<Cell> m_cells;               //!< the full cells
    Curve m_early; //!< the early values and their weights, until they are placed

    /// The latest values and their weights. The histogram does not fit into the cache, and takes
    /// them much faster if it can fetch all their bins at once.
    std::array<std::pair<double, double>, 64> m_pending;
    size_t m_pendingCount{0}; //!< how many there are
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_STEADY_SERIES_H
