// SPDX-License-Identifier: GPL-2.0-only

// RandomVariableStream's accessors are out of line, in another library, and the two calls take as
// long as all the rest of a draw. An explicit instantiation may name a private member, so the
// members are read in place. The compiler checks their names and types. Where the build does not
// find them in ns-3's header, the variables call the accessors.

#include "ns3/stochastic-compatibility.h"

namespace ns3::stochastic
{

#ifdef STOCHASTIC_HAVE_STREAM_MEMBERS

template <RngStream* RandomVariableStream::*STREAM, bool RandomVariableStream::*ANTITHETIC>
struct StreamMembers
{
    friend std::pair<RngStream* const*, const bool*> Locate(const RandomVariableStream& variable)
    {
        return {&(variable.*STREAM), &(variable.*ANTITHETIC)};
    }
};

std::pair<RngStream* const*, const bool*> Locate(const RandomVariableStream& variable);

template struct StreamMembers<&RandomVariableStream::m_rng, &RandomVariableStream::m_isAntithetic>;

#endif

std::pair<RngStream* const*, const bool*>
LocateStreamMembers([[maybe_unused]] const RandomVariableStream& variable)
{
#ifdef STOCHASTIC_HAVE_STREAM_MEMBERS
    return Locate(variable);
#else
    return {};
#endif
}

} // namespace ns3::stochastic
