// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_GENERATOR_REPORT_H
#define STOCHASTIC_GENERATOR_REPORT_H

/**
 * @file
 * @ingroup stochastic-study
 * @internal Serves the module's own programs.
 */

#include "stochastic-generator-verdict.h"

#include "ns3/stochastic-program.h"

namespace ns3::stochastic
{

/// What generator-check examined, and what it found.
struct GeneratorEvidence
{
    std::optional<Generator> generator; //!< the source of the values,
    std::optional<std::string> file;    //!< or else this
    std::vector<Uint128> seeds;         //!< of parallel streams, if a set was checked
    std::vector<double> values;         //!< those tested
    GeneratorVerdict verdict;           //!< on all of it
};

/// @return the report of generator-check
Report ReportGenerator(const GeneratorEvidence& evidence);

/// Writes histogram (in @p bins, beside that of @p stockValues), pairs and triples.
void WriteGeneratorFigures(const std::string& directory,
                           const GeneratorEvidence& evidence,
                           const std::vector<double>& stockValues,
                           size_t bins);

} // namespace ns3::stochastic

#endif // STOCHASTIC_GENERATOR_REPORT_H
