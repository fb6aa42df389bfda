// SPDX-License-Identifier: GPL-2.0-only

#include "memory-trace.h"

#include "ns3/integer.h"
#include "ns3/inverse-exponential-random-variable.h"
#include "ns3/object-factory.h"
#include "ns3/pluggable-uniform-random-variable.h"
#include "ns3/polar-normal-random-variable.h"

#include <cmath>

namespace ns3::stochastic::paging
{

void
SynthesizeTrace(uint64_t count, const TraceSink& sink)
{
    const auto phase =
        CreateObjectWithAttributes<InverseExponentialRandomVariable>("Stream", IntegerValue(0));
    const auto move =
        CreateObjectWithAttributes<PolarNormalRandomVariable>("Stream", IntegerValue(1));
    const auto distance =
        CreateObjectWithAttributes<InverseExponentialRandomVariable>("Stream", IntegerValue(2));
    const auto write =
        CreateObjectWithAttributes<PluggableUniformRandomVariable>("Stream", IntegerValue(3));

    constexpr uint64_t PAGES = uint64_t{1} << (32 - PAGE_BITS);
    uint64_t window = PAGES / 2;
    Accesses block;
    for (; count > 0; count -= block.size())
    {
        block.clear();
        for (uint64_t left = std::min<uint64_t>(count, 1 + phase->GetInteger(5000, 0)); left > 0;
             --left)
        {
            const uint64_t page = (window + distance->GetInteger(10, 100)) % PAGES;
            block.emplace_back(page, write->GetValue(0, 1) < 0.3);
        }
        sink(block);
        window += std::llround(move->GetValue(0, 30 * 30));
    }
}

} // namespace ns3::stochastic::paging
