// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_GENERATOR_NORMAL_RANDOM_VARIABLE_H
#define STOCHASTIC_GENERATOR_NORMAL_RANDOM_VARIABLE_H

/**
 * @file
 * @ingroup stochastic-variable
 */

#include "generator-random-variable.h"

#include <cmath>
#include <utility>

namespace ns3
{

/**
 * @ingroup stochastic-variable
 * What the normal methods share: the interface of NormalRandomVariable, the scaling, Bound, and the
 * spare value of a method that makes two. The spare is kept unscaled, so it suits any parameters.
 */
class GeneratorNormalRandomVariable : public GeneratorRandomVariable
{
  public:
    /// The default Bound, as in NormalRandomVariable.
    static constexpr double INFINITE_VALUE = 1e307;

    /// @return the TypeId
    static TypeId GetTypeId();

    /// @return the mean
    double GetMean() const
    {
        return m_mean;
    }

    /// @return the variance before Bound is applied
    double GetVariance() const;

    /// @return its square root
    double GetStdDev() const
    {
        return m_stdDev;
    }

    /// @param stdDev the square root of the new variance
    void SetStdDev(double stdDev);

    /// @return the greatest distance from the mean
    double GetBound() const
    {
        return m_bound;
    }

    /// @return a value with these parameters in place of the attributes
    double GetValue(double mean, double variance, double bound = INFINITE_VALUE);

    /// @return the same, truncated
    uint32_t GetInteger(uint32_t mean, uint32_t variance, uint32_t bound);

    double GetValue() override;
    uint32_t GetInteger() override;

  protected:
    /// @return @p type with the attributes Mean, Variance, Bound and Generator
    static TypeId AddNormalAttributes(TypeId type);

    /**
     * Makes one attempt at a standard normal value.
     * @param antithetic for NextOpenUniform()
     * @return the value, or NaN if the method rejected its proposal
     */
    virtual double TryStandardNormal(bool antithetic) = 0;

    /// @param z a second standard normal value, to be used next
    void KeepSpare(double z)
    {
        m_spare = z;
        m_hasSpare = true;
    }

    /// @return GetValue() with @p attempt in place of TryStandardNormal(), so that it can be inline
    template <typename Attempt>
    double DrawBy(Attempt attempt)
    {
        return Draw(m_mean, m_stdDev, m_bound, attempt);
    }

    void NotifyRestart() override;

  private:
    /// @param mean a finite number
    void SetMean(double mean);

    /// @param variance 0 or more
    void SetVariance(double variance);

    /// @param bound 0 or more
    void SetBound(double bound);

    /// @return a value, for parameters that have been checked
    template <typename Attempt>
    double Draw(double mean, double stdDev, double bound, Attempt attempt)
    {
        const bool antithetic = FollowStream();
        for (uint32_t tries = 0; tries < MAX_REJECTIONS; ++tries)
        {
            const double value =
                mean + (std::exchange(m_hasSpare, false) ? m_spare : attempt(antithetic)) * stdDev;
            if (std::abs(value - mean) <= bound) // false for NaN
            {
                return value;
            }
        }
        ReportHopelessBound(bound);
    }

    double m_mean{0};               //!< the Mean attribute
    double m_variance{1};           //!< the Variance attribute
    double m_stdDev{1};             //!< its root, taken once
    double m_bound{INFINITE_VALUE}; //!< the Bound attribute
    double m_spare{0};              //!< see KeepSpare()
    bool m_hasSpare{false};         //!< whether m_spare is unused
};

} // namespace ns3

#endif // STOCHASTIC_GENERATOR_NORMAL_RANDOM_VARIABLE_H
