// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_PLAN_OPTIONS_H
#define STOCHASTIC_PLAN_OPTIONS_H

/**
 * @file
 * @ingroup stochastic-study
 */

#include "studied-model.h"

#include "ns3/stochastic-program.h"

namespace ns3::stochastic
{

/// Adds --duration, --warmup, --replications, --precision, --maxDuration and --generator,
/// and refuses the attributes that these, --service, --servers and --discipline stand for.
/// @param target what --precision is for
void AddPlanOptions(Program& program, const std::string& target);

/// @return the plan that those options give for a @p model, whose stations hold at most
/// @p capacity jobs unless that is 0
QueuePlan ReadPlan(const Program& program, const StudiedModel& model, uint32_t capacity = 0);

/// @return the option --percentiles, without repeats; empty if it is not given
std::vector<double> ReadPercentiles(const Program& program);

/// @return the option --discipline, which must be one of @p allowed
std::string ReadDiscipline(const Program& program, const std::vector<std::string>& allowed);

} // namespace ns3::stochastic

#endif // STOCHASTIC_PLAN_OPTIONS_H
