// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_SAMPLE_JUDGEMENT_H
#define STOCHASTIC_SAMPLE_JUDGEMENT_H

/**
 * @file
 * @ingroup stochastic-statistics
 */

#include <cstddef>
#include <vector>

namespace ns3::stochastic
{

/// The reasons to doubt one metric's values over some runs. The tool applies the same rules, and
/// test/sample-cases.json holds both to them.
struct SampleJudgement
{
    /// With fewer runs than this away from the usual value, a mean is far from normal.
    static constexpr size_t LEAST_UNUSUAL = 10;

    /// @param values one for each run; NaN if it gave none
    explicit SampleJudgement(const std::vector<double>& values);

    std::vector<size_t> missing; //!< the places of the values that are not finite
    bool constant{false};        //!< the others are several, and all equal
    bool rare{false};            //!< most are equal, and 1 to LEAST_UNUSUAL - 1 differ
    double usual{0};             //!< the commonest value
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_SAMPLE_JUDGEMENT_H
