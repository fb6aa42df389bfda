// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_QUEUE_WARMUP_H
#define STOCHASTIC_QUEUE_WARMUP_H

/**
 * @file
 * @ingroup stochastic-study
 * @internal Serves the module's own programs.
 */

#include "studied-model.h"

namespace ns3::stochastic
{

/// One warm-up for all the runs of a study.
struct WarmupChoice
{
    double seconds{0};  //!< at most half a run
    bool settled{true}; //!< false if the queue needs longer than that
};

/**
 * Averages the number of jobs over pilot runs, finds where that curve first reaches its final
 * level, and takes twice that time.
 *
 * The pilots draw from streams of their own. A cut that is chosen from the measured run itself
 * tends to remove its busiest stretch, a bias that more replications do not shrink.
 */
WarmupChoice ChooseWarmup(const StudiedModel& model, const QueuePlan& plan);

} // namespace ns3::stochastic

#endif // STOCHASTIC_QUEUE_WARMUP_H
