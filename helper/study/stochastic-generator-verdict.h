// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_GENERATOR_VERDICT_H
#define STOCHASTIC_GENERATOR_VERDICT_H

/**
 * @file
 * @ingroup stochastic-study
 * @internal Serves the module's own programs.
 */

#include "ns3/stochastic-generator.h"
#include "ns3/stochastic-spectral-test.h"
#include "ns3/stochastic-test-result.h"

namespace ns3::stochastic
{

/**
 * @ingroup stochastic-study
 * The evidence on a generator, gathered step by step, and the verdict that follows from it.
 * @internal Serves the module's own programs.
 */
struct GeneratorVerdict
{
    /// How often the tests together fail a perfect generator, at most.
    static constexpr double FALSE_ALARM_RATE = 0.001;
    /// A lattice with a figure of merit below this is bad.
    static constexpr double LEAST_MERIT = 0.1;

    std::vector<std::pair<std::string, TestResult>> tests; //!< by their names in reports
    std::string period;                                    //!< empty if unknown
    std::vector<std::string> hullDobell;                   //!< the conditions that fail
    std::vector<SpectralFigure> spectral;                  //!< of an LCG
    std::vector<std::string> reasons;                      //!< for a fail; empty means pass
    std::vector<std::string> warnings;                     //!< on what could not be judged

    /// Runs all the empirical tests on all of @p uniforms. They share the false-alarm rate equally
    /// (Bonferroni); one whose p-value is only rough is shown, but fails nothing above 1e-12.
    void JudgeSample(const std::vector<double>& uniforms,
                     size_t bins,
                     const std::vector<uint64_t>& lags);

    /// Judges the lattice, and the period of stream @p id, which must reach 2^32 and the square
    /// of the @p count of values wanted.
    void JudgeStructure(const Generator& generator, const StreamId& id, uint64_t count);

    /// Judges the textbook seeds of parallel streams that each draw @p count values.
    void JudgeSeeds(const Generator& generator, const std::vector<Uint128>& seeds, uint64_t count);
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_GENERATOR_VERDICT_H
