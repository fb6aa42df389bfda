// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_BATCH_MEANS_H
#define STOCHASTIC_BATCH_MEANS_H

/**
 * @file
 * @ingroup stochastic-statistics
 */

#include "stochastic-estimate.h"

#include <cstddef>
#include <string>
#include <vector>

namespace ns3::stochastic
{

class QueueMonitor;

/// A batch-means estimate, and how far it can be trusted. If it has a doubt, then it is correlated,
/// or rare, or has no interval.
struct BatchEstimate : Estimate
{
    bool correlated{false}; //!< the run is too short, or has no steady state
    bool rare{false};       //!< most batches summed to zero, so their means are far from normal
    std::string doubt{};    //!< why it is not to be trusted, to follow its name; or empty
};

/// Where MSER-5 ends the warm-up.
struct Truncation
{
    size_t cells{0};    //!< how many cells to drop
    bool settled{true}; //!< false if the best point lies in the second half: the run is too short
};

/**
 * @ingroup stochastic-statistics
 * The steady-state mean of a correlated series, in bounded memory.
 *
 * The series is kept as at most MAX_CELLS equal cells, which merge in pairs when they are all
 * taken. An observation has a weight, so the mean can be any ratio of sums: an area over a
 * time, or drops over arrivals.
 */
class BatchMeans
{
  public:
    /// The most cells that are kept.
    static constexpr size_t MAX_CELLS = 2048;

    /**
     * Adds the next observation.
     * @param sum a value, or the sum of several
     * @param weight what that sum is to be divided by
     */
    void Add(double sum, double weight = 1);

    /// Adds what has been seen of an observation that is cut short. It counts in the mean, but
    /// never as a batch. Nothing may be added after it.
    void AddRemainder(double sum, double weight);

    /// Adds the sums over GetCellSize() observations at once, in place of Add().
    void AddCell(double sum, double weight);

    /// @return how many observations make one cell
    uint64_t GetCellSize() const;

    /// @return the mean of each full cell, for a plot of the series; NaN without weight
    std::vector<double> GetCellMeans() const;

    /**
     * Doubles the batches until von Neumann's test finds no correlation between neighbours, and
     * then makes them up to eight times longer again, since that test misses a weak one. At
     * least ten batches remain. The doubt is that which a MeasurementHelper would have.
     * @param skippedCells cells to drop from the start, see FindWarmup()
     * @return the mean with a 95% Student interval
     */
    BatchEstimate GetEstimate(size_t skippedCells = 0) const;

    /// @return White's MSER-5: the cut, in groups of five cells, that leaves the least
    /// standard error
    Truncation FindWarmup() const;

  private:
    friend class QueueMonitor;

    /// The sums over some observations.
    struct Cell
    {
        double sum{0};    //!< of the values
        double weight{0}; //!< of the weights
        double squares{
            0}; //!< of the values' squared distances from m_origin, each times its weight

        /// Adds the sums over @p more observations.
        void operator+=(const Cell& more)
        {
            sum += more.sum;
            weight += more.weight;
            squares += more.squares;
        }
    };

    /// Adds the @p sums over so many @p values to the open cell.
    void Gather(const Cell& sums, double values);

    /// Ends the open cell.
    void Close();

    /// @return the doubt about the mean of the cells from @p first on, whose sums are @p total
    std::string Judge(size_t first, const Cell& total) const;

    /// @return the cells from @p first on, in @p count groups of nearly equal length
    std::vector<Cell> Group(size_t first, size_t count) const;

    std::vector<Cell> m_cells; //!< the full cells
    Cell m_open;               //!< the cell being filled
    uint64_t m_inOpen{0};      //!< its observations
    uint64_t m_cellSize{1};    //!< observations in a full cell
    double m_values{0};        //!< in all cells; an observation of a QueueMonitor holds many
    double m_origin{0};        //!< near the values, so that their squares do not cancel
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_BATCH_MEANS_H
