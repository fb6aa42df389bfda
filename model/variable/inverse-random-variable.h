// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_INVERSE_RANDOM_VARIABLE_H
#define STOCHASTIC_INVERSE_RANDOM_VARIABLE_H

/**
 * @file
 * @ingroup stochastic-variable
 */

#include "generator-random-variable.h"

#include <cmath>
#include <memory>

namespace ns3
{

namespace stochastic
{
class Inversion;
}

/**
 * @ingroup stochastic-variable
 * Any common law by inversion: a value is the least x with F(x) >= u, for exactly one uniform u.
 * Values grow with u, so common random numbers stay in step when a parameter changes.
 *
 * The Distribution attribute names the law, as in `gamma:shape=2.5,scale=1`. Min and Max truncate
 * it. Setting one of the three leaves the sequence of uniforms as it is. Variables for which all
 * three are equal share one table.
 */
class InverseRandomVariable : public GeneratorRandomVariable
{
  public:
    /// @return the TypeId
    static TypeId GetTypeId();

    /// @return the law's spec, as it was set
    std::string GetDistribution() const;

    /// @return the least value that is allowed; minus infinity by default
    double GetMin() const;

    /// @return the greatest; infinity by default
    double GetMax() const;

    /**
     * @param order 1 for the mean, 2 for the mean square, and so on
     * @return the mean of that power of a value, with Min and Max applied; it may be infinite
     */
    double GetMoment(uint32_t order) const;

    double GetValue() override;
    uint32_t GetInteger() override;

  private:
    bool CanDrawRuns() const override;
    size_t DrawRun(stochastic::Uint128& state, double* values, size_t count) override;

    /// @param spec such as gamma:shape=2.5,scale=1
    void SetDistribution(std::string spec);

    /// @param min any number
    void SetMin(double min);

    /// @param max any number
    void SetMax(double max);

    /**
     * Sets all three attributes. An empty interval is left to the next draw, so that their order is
     * free, unless the caller is one of ns-3's FailSafe functions.
     * @param spec the Distribution attribute
     * @param min the Min attribute
     * @param max the Max attribute
     */
    void Set(const std::string& spec, double min, double max);

    /// @return the quantile function, or reports that the interval is empty
    const stochastic::Inversion& RequireInversion() const;

    std::string m_spec{"exponential"}; //!< the Distribution attribute
    double m_min{-HUGE_VAL};           //!< the Min attribute
    double m_max{HUGE_VAL};            //!< the Max attribute
    mutable std::shared_ptr<const stochastic::Inversion> m_inversion; //!< null if there is none
};

} // namespace ns3

#endif // STOCHASTIC_INVERSE_RANDOM_VARIABLE_H
