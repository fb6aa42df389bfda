// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_GENERATOR_UNIFORM_RANDOM_VARIABLE_H
#define STOCHASTIC_GENERATOR_UNIFORM_RANDOM_VARIABLE_H

/**
 * @file
 * @ingroup stochastic-variable
 */

#include "generator-random-variable.h"

namespace ns3
{

/**
 * @ingroup stochastic-variable
 * What LcgUniformRandomVariable and PluggableUniformRandomVariable share: Min + u (Max - Min),
 * with the interface of UniformRandomVariable.
 */
class GeneratorUniformRandomVariable : public GeneratorRandomVariable
{
  public:
    /// @return the TypeId
    static TypeId GetTypeId();

    /// @return the least value
    double GetMin() const;

    /// @return the bound that values stay below
    double GetMax() const;

    /// @return a value in [@p min, @p max)
    double GetValue(double min, double max);

    /// @return an integer from @p min to @p max, both included
    uint32_t GetInteger(uint32_t min, uint32_t max);

    double GetValue() override;

    /// @return an integer from Min to Max, both included
    uint32_t GetInteger() override;

  protected:
    /// @return @p type with the attributes Min and Max
    static TypeId AddRangeAttributes(TypeId type);

  private:
    /// @param min a finite number
    void SetMin(double min);

    /// @param max likewise
    void SetMax(double max);

    /// @return GetValue(), inline
    double Draw(double min, double max);

    size_t DrawRun(stochastic::Uint128& state, double* values, size_t count) override;

    /// @return what to give for a @p value that is not in [@p min, @p max), unless they are bad
    double HandleEdge(double value, double min, double max) const;

    double m_min{0}; //!< compared with m_max at the draw, so that the order of setting is free
    double m_max{1}; //!< likewise
};

} // namespace ns3

#endif // STOCHASTIC_GENERATOR_UNIFORM_RANDOM_VARIABLE_H
