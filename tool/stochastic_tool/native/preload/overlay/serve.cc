// SPDX-License-Identifier: GPL-2.0-only

#include "serve.h"

namespace ns3::stochastic::overlay
{

// Out of line, since the system's headers promise the compiler that a hook's name is never null.
bool
Serves(const char* name)
{
    return IsActive() && name && *name;
}

} // namespace ns3::stochastic::overlay
