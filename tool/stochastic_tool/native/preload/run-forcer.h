// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_RUN_FORCER_H
#define STOCHASTIC_RUN_FORCER_H

#include "stream-bytes.h"

#include <optional>

namespace ns3::stochastic
{

/**
 * Puts the replication's run (STOCHASTIC_FORCE_RUN, below 2^32) in place of the first one that the
 * program sets. A program may make several simulations, so each other run that it sets becomes
 * ours plus a multiple of 2^32, which no other replication uses. STOCHASTIC_FORCE_SEED replaces
 * the seed. Without these variables, nothing changes.
 */
class RunForcer
{
  public:
    RunForcer();

    /// @return the seed to use where the program asks for @p seed
    uint32_t MapSeed(uint32_t seed) const;

    /// @return the run to use where the program asks for @p run
    uint64_t MapRun(uint64_t run);

    /// Corrects a new stream, whose run may have been set through Config or the command line.
    void Apply(StreamBytes& stream);

    /// From now on no new run becomes ours: it was drawn from, or a sibling process may take it.
    void ForgoOwnRun();

  private:
    /// Like MapRun(), for a run that may have been asked for long ago.
    uint64_t Translate(uint64_t run) const;

    bool m_wasSet{false};           //!< whether MapRun() was called
    std::optional<uint64_t> m_run;  //!< ours
    std::optional<uint64_t> m_seed; //!< ours
    bool m_mayClaim{true};          //!< until ForgoOwnRun()
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_RUN_FORCER_H
