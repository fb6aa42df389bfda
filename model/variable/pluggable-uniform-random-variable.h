// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_PLUGGABLE_UNIFORM_RANDOM_VARIABLE_H
#define STOCHASTIC_PLUGGABLE_UNIFORM_RANDOM_VARIABLE_H

/**
 * @file
 * @ingroup stochastic-variable
 */

#include "generator-uniform-random-variable.h"

namespace ns3
{

/**
 * @ingroup stochastic-variable
 * A UniformRandomVariable on the generator that its Generator attribute names.
 */
class PluggableUniformRandomVariable : public GeneratorUniformRandomVariable
{
  public:
    /// @return the TypeId
    static TypeId GetTypeId();

    PluggableUniformRandomVariable();

  private:
    bool CanDrawRuns() const override;
};

} // namespace ns3

#endif // STOCHASTIC_PLUGGABLE_UNIFORM_RANDOM_VARIABLE_H
