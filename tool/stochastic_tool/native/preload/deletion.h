// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_DELETION_H
#define STOCHASTIC_DELETION_H

namespace ns3::stochastic
{

/// Notes that @p caller deletes a @p block that may be an RngStream.
void ForgetStream(void* block, void* caller);

} // namespace ns3::stochastic

#endif // STOCHASTIC_DELETION_H
