// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_BUILT_IN_GENERATORS_H
#define STOCHASTIC_BUILT_IN_GENERATORS_H

/**
 * @file
 * @ingroup stochastic-generator
 */

#include "stochastic-generator.h"
#include "stochastic-spec-fields.h"

namespace ns3::stochastic
{

// Each stands in the file of its engine, and is registered in stochastic-generator.cc.
GeneratorFactory NamedLcg(const Lcg& lcg);
Generator DescribeLcg(SpecFields& fields);
Generator DescribeMrg32k3a(SpecFields& fields);
Generator DescribeMt19937(SpecFields& fields);
Generator DescribePcg64(SpecFields& fields);
Generator DescribePhilox(SpecFields& fields);
Generator DescribeGsl(SpecFields& fields);

} // namespace ns3::stochastic

#endif // STOCHASTIC_BUILT_IN_GENERATORS_H
