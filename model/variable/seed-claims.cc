// SPDX-License-Identifier: GPL-2.0-only

#include "seed-claims.h"

#include <iostream>
#include <map>
#include <utility>

namespace ns3::stochastic
{
namespace
{

struct Sequence
{
    std::weak_ptr<const std::string> claim; //!< holds the type of the first variable
    bool hasWarned{false};
};

/// @return the same name for minstd and for an LCG that is given minstd's parameters
std::string
NameSequence(const Generator& generator)
{
    const auto& lcg = generator.lcg;
    return lcg ? lcg->m.ToString() + " " + ToString(lcg->a) + " " + ToString(lcg->c) + " " +
                     ToString(generator.seed.value())
               : generator.GetSpec();
}

} // namespace

std::shared_ptr<const void>
ClaimSeed(const Generator& generator, const std::string& type)
{
    static std::map<std::string, Sequence> sequences;
    Sequence& sequence = sequences[NameSequence(generator)];
    auto claim = sequence.claim.lock();
    if (!claim)
    {
        claim = std::make_shared<const std::string>(type);
        sequence.claim = claim;
    }
    else if (!std::exchange(sequence.hasWarned, true))
    {
        std::cerr << "warning: two variables (" << *claim << " and " << type << ") draw from "
                  << generator.GetSpec()
                  << ", so they share the same numbers and are not independent; leave out the "
                     "seed, or give each variable its own"
                  << std::endl;
    }
    return claim;
}

} // namespace ns3::stochastic
