// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_LCG_UNIFORM_RANDOM_VARIABLE_H
#define STOCHASTIC_LCG_UNIFORM_RANDOM_VARIABLE_H

/**
 * @file
 * @ingroup stochastic-variable
 */

#include "generator-uniform-random-variable.h"

namespace ns3
{

/**
 * @ingroup stochastic-variable
 * A UniformRandomVariable on x -> (Multiplier x + Increment) mod Modulus, with u = x / Modulus.
 *
 * Each parameter is a UintegerValue, or a string such as "2^31-1". They are checked together at
 * the first draw, so the order of setting is free. Setting one starts the sequence anew.
 */
class LcgUniformRandomVariable : public GeneratorUniformRandomVariable
{
  public:
    /// @return the TypeId
    static TypeId GetTypeId();

    std::string GetGenerator() const override;

  private:
    bool CanDrawRuns() const override;

    /// One of the four parameters.
    using Field = std::string stochastic::LcgFields::*;

    /// @return @p type with the attribute for one parameter
    template <Field FIELD>
    static TypeId AddParameter(TypeId type, const std::string& help, const std::string& initial);

    /// @param text the parameter's new value
    template <Field FIELD>
    void SetParameter(std::string text);

    /// @return the parameter as it was set
    template <Field FIELD>
    std::string GetParameter() const;

    stochastic::LcgFields m_parameters; //!< as they were set
};

} // namespace ns3

#endif // STOCHASTIC_LCG_UNIFORM_RANDOM_VARIABLE_H
