// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_SERIES_JUDGEMENT_H
#define STOCHASTIC_SERIES_JUDGEMENT_H

/**
 * @file
 * @ingroup stochastic-statistics
 */

#include "stochastic-series-estimate.h"

#include <cstddef>

namespace ns3::stochastic
{

/**
 * @ingroup stochastic-statistics
 * What a series tells of its own mean, with no theory of the model behind it. The series is given
 * as the sums over consecutive cells of equal weight; the last may be lighter.
 */
class SeriesJudgement
{
  public:
    /// The sums over some values.
    struct Cell
    {
        double sum{0};    //!< of the values, each times its weight
        double weight{0}; //!< of the weights
    };

    /// With fewer cells, or fewer values, nothing is known of the correlation.
    static constexpr size_t LEAST_CELLS = 128;

    /// @param cells at least one, with some weight
    explicit SeriesJudgement(std::vector<Cell> cells);

    /// @return the weighted mean
    double GetMean() const;

    /**
     * The one rule for whether a steady-state mean can be trusted.
     * @param variance of the single values
     * @param count how many values there were
     * @return one of the doubts, or ""
     */
    std::string JudgeMean(double variance, uint64_t count) const;

    /// JudgeMean() without its test of skewness, for the shares behind a percentile.
    std::string JudgeLength(double variance, uint64_t count) const;

    /// @return whether there are LEAST_CELLS; the functions below need them
    bool IsTestable() const;

    /// @return Student's 95% interval on a few long batches; none if they are all equal
    Estimate GetEstimate() const;

    /// @return whether the batch means follow a sloping line. One steady series in 1000 does.
    bool Drifts() const;

    /// @return whether short batches still resemble their neighbours, at the same level
    bool IsCorrelated() const;

    /// @return how many independent values of this @p variance would give as good a mean
    double CountIndependent(double variance) const;

    /// @return the skewness of the mean's own distribution, which Student's interval takes for 0
    double GetSkewness() const;

  private:
    /// @return the means of @p count batches, less the mean of all
    std::vector<double> GetResiduals(size_t count) const;

    std::vector<Cell> m_cells; //!< the series
    Cell m_total;              //!< their sums
};

/// @return von Neumann's ratio for values whose mean is zero, as a standard normal score that
/// grows with the correlation between neighbours; 0 if all values are
double ScoreNeighbours(const std::vector<double>& residuals);

} // namespace ns3::stochastic

#endif // STOCHASTIC_SERIES_JUDGEMENT_H
