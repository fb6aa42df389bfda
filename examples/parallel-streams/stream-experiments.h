// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_STREAM_EXPERIMENTS_H
#define STOCHASTIC_STREAM_EXPERIMENTS_H

#include "paper-model.h"

namespace ns3::stochastic
{

/// How long the experiments run. Durations are 2^exponent seconds.
struct StudyScale
{
    unsigned seedExponent;             //!< of the runs on bad seeds
    unsigned misuseExponent;           //!< of the misused replications
    unsigned lastExponent;             //!< the experiment on correct use goes from 11 to this
    uint64_t replications;             //!< wherever there are several
    std::optional<std::string> output; //!< for the figures
};

/// One run on each of the paper's three bad seed sets, from an empty queue.
Table RunBadSeeds(const StudyScale& scale);

/// Replications on overlapping blocks, with only the first stream new, and on mixed generators.
Table RunMisusedReplications(const StudyScale& scale);

/// Replications on three sound generators at each duration, with their run times.
Table RunCorrectUse(const StudyScale& scale);

/// Writes the lattices between two and three streams of each bad minstd set.
void WriteLattices(const std::string& directory);

} // namespace ns3::stochastic

#endif // STOCHASTIC_STREAM_EXPERIMENTS_H
