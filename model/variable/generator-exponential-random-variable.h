// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_GENERATOR_EXPONENTIAL_RANDOM_VARIABLE_H
#define STOCHASTIC_GENERATOR_EXPONENTIAL_RANDOM_VARIABLE_H

/**
 * @file
 * @ingroup stochastic-variable
 */

#include "generator-random-variable.h"

namespace ns3
{

/**
 * @ingroup stochastic-variable
 * What the exponential methods share: the interface of ExponentialRandomVariable, the scaling, and
 * Bound. A value above Bound is drawn again.
 */
class GeneratorExponentialRandomVariable : public GeneratorRandomVariable
{
  public:
    /// @return the TypeId
    static TypeId GetTypeId();

    /// @return the mean before Bound is applied
    double GetMean() const
    {
        return m_mean;
    }

    /// @return the greatest value, or 0 for none
    double GetBound() const
    {
        return m_bound;
    }

    /// @return a value with these parameters in place of the attributes
    double GetValue(double mean, double bound);

    /// @return the same, truncated
    uint32_t GetInteger(uint32_t mean, uint32_t bound);

    double GetValue() override;
    uint32_t GetInteger() override;

  protected:
    /// @return @p type with the attributes Mean, Bound and Generator
    static TypeId AddExponentialAttributes(TypeId type);

    /**
     * Makes one attempt at an exponential value with mean 1.
     * @param antithetic the Antithetic attribute
     * @return the value, or NaN if the method rejected its proposal
     */
    virtual double TryStandardExponential(bool antithetic) = 0;

    /// @return a value for parameters that have been checked, with @p attempt in place of
    /// TryStandardExponential(), so that it can be inline
    template <typename Attempt>
    double DrawBy(double mean, double bound, Attempt attempt)
    {
        const bool antithetic = FollowStream();
        for (uint32_t tries = 0; tries < MAX_REJECTIONS; ++tries)
        {
            const double value = mean * attempt(antithetic);
            if (bound == 0 ? value >= 0 : value <= bound) // false for NaN
            {
                return value;
            }
        }
        ReportHopelessBound(bound);
    }

  private:
    /// @param mean 0 or more
    void SetMean(double mean);

    /// @param bound 0 or more
    void SetBound(double bound);

    double m_mean{1};  //!< the Mean attribute
    double m_bound{0}; //!< the Bound attribute
};

} // namespace ns3

#endif // STOCHASTIC_GENERATOR_EXPONENTIAL_RANDOM_VARIABLE_H
