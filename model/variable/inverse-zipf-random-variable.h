// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_INVERSE_ZIPF_RANDOM_VARIABLE_H
#define STOCHASTIC_INVERSE_ZIPF_RANDOM_VARIABLE_H

/**
 * @file
 * @ingroup stochastic-variable
 */

#include "generator-random-variable.h"

#include <memory>

namespace ns3
{

namespace stochastic
{
class ZipfTable;
}

/**
 * @ingroup stochastic-variable
 * A ZipfRandomVariable on a chosen generator: rank k of 1 to N has a probability proportional to
 * k^-Alpha. A value is the least k with F(k) > u, and takes one uniform.
 *
 * F is tabulated at the first draw after N or Alpha has changed. Variables with the same parameters
 * share one table.
 */
class InverseZipfRandomVariable : public GeneratorRandomVariable
{
  public:
    /// The greatest N. Its table takes 0.8 GB.
    static constexpr uint32_t MAX_N = 100000000;

    /// @return the TypeId
    static TypeId GetTypeId();

    /// @return the number of ranks
    uint32_t GetN() const;

    /// @return the exponent
    double GetAlpha() const;

    /// @return a value with these parameters in place of the attributes. The table of the last
    /// such call is kept, so use one variable for each pair that recurs.
    double GetValue(uint32_t n, double alpha);

    /// @return the same, as an integer. Unlike the stock variable's, @p alpha keeps its fraction.
    uint32_t GetInteger(uint32_t n, double alpha);

    double GetValue() override;
    uint32_t GetInteger() override;

  private:
    /// A table, or null before its first use.
    using Table = std::shared_ptr<const stochastic::ZipfTable>;

    bool CanDrawRuns() const override;
    size_t DrawRun(stochastic::Uint128& state, double* values, size_t count) override;

    /// @param text a whole number from 1 to MAX_N
    void SetN(std::string text);

    /// @return N in decimal
    std::string GetNText() const;

    /// @param alpha 0 or more
    void SetAlpha(double alpha);

    /// @return a rank from @p table, which is first made to suit @p n and @p alpha
    uint32_t Draw(Table& table, uint32_t n, double alpha);

    uint32_t m_n{1};       //!< the N attribute
    double m_alpha{0};     //!< the Alpha attribute
    Table m_table;         //!< for the attributes
    Table m_overloadTable; //!< for the parameters that were last passed
};

} // namespace ns3

#endif // STOCHASTIC_INVERSE_ZIPF_RANDOM_VARIABLE_H
