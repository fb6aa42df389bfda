// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_STEADY_SERIES_H
#define STOCHASTIC_STEADY_SERIES_H

/**
 * @file
 * @ingroup stochastic-statistics
 */

#include "adaptive-histogram.h"
#include "series-judgement.h"

#include <cstddef>
#include <utility>

namespace ns3::stochastic
{

/**
 * @ingroup stochastic-statistics
 * The mean and the percentiles of a correlated series, in at most 8 MB.
 *
 * A fine histogram of all values gives the percentiles. For their intervals the series is also cut
 * into 128 to 256 cells of equal weight, each with a coarse histogram. Batch means give an interval
 * for the share of the values below a percentile, and the fine histogram turns its two ends into
 * values (Woodruff's method). That needs no density, so it holds for ties too.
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
        m_origin = m_count++ == 0 ? value : m_origin;
        m_squares += weight * (value - m_origin) * (value - m_origin);
        m_all.Add(value, weight);
        if (m_open.weight + weight >= m_cellWeight)
        {
            return FillCells(value, weight, end);
        }
        AddToOpenCell(value, weight);
        return false;
    }

    /// @return the calls of Add()
    uint64_t GetCount() const;

    /// @return the weighted mean; and then, for each of @p percents, the least value that so many
    /// percent do not exceed
    std::vector<SeriesEstimate> GetEstimates(const std::vector<double>& percents) const;

    /// @return whether MSER-5 ends the warm-up in the first half, and the rest looks steady
    bool HasSettled() const;

    /// @return the end and the mean of each full cell
    Curve GetCourse() const;

    /// @return values with the share of the weight that lies above them, a thousand at most
    Curve GetTail() const;

  private:
    using Bins = std::vector<AdaptiveHistogram::Bin>; //!< a histogram

    /// A stretch of the series.
    struct Cell
    {
        SeriesJudgement::Cell sums; //!< of the values less m_origin
        double end;                 //!< in time steps
        Bins bins;                  //!< from m_openBins
    };

    /// Adds what fits into the open cell.
    void AddToOpenCell(double value, double weight)
    {
        m_open.sum += weight * (value - m_origin);
        m_open.weight += weight;
        m_openBins.Add(value, weight);
    }

    /// Add(), for a value that completes one cell or more.
    bool FillCells(double value, double weight, double end);

    /// Halves the number of cells.
    void MergeCells();

    /// @return the sums of all cells, the open one too
    std::vector<SeriesJudgement::Cell> ListSums() const;

    /// @return the weighted mean
    SeriesEstimate GetMean() const;

    /// @return the estimate for a share @p p, given the @p sorted bins of m_all
    SeriesEstimate GetPercentile(double p, const Bins& sorted) const;

    /// @return the series of the shares below @p value, which is the quantile for @p p, and the
    /// variance of one value's part in it
    std::pair<SeriesJudgement, double> JudgeShares(double value, double p) const;

    /// @return the weight of all values
    double GetWeight() const;

    uint64_t m_count{0};             //!< see GetCount()
    double m_origin{0};              //!< the first value; sums relative to it do not cancel
    double m_squares{0};             //!< the weighted squares of the distances from it
    double m_cellWeight{1};          //!< of a full cell
    SeriesJudgement::Cell m_open;    //!< the cell being filled
    AdaptiveHistogram m_openBins{9}; //!< its values; the bins never get narrower
    AdaptiveHistogram m_all{16};     //!< all values
    std::vector<Cell> m_cells;       //!< the full cells
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_STEADY_SERIES_H
