// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_ZIPF_TABLE_H
#define STOCHASTIC_ZIPF_TABLE_H

/**
 * @file
 * @ingroup stochastic-variable
 */

#include <algorithm>
#include <cstdint>
#include <memory>
#include <vector>

namespace ns3::stochastic
{

/**
 * The distribution function of Zipf's law, with Chen and Asau's guide table to invert it: for each
 * of many equal parts of [0, 1), the place at which the search may start.
 */
class ZipfTable
{
  public:
    /// @return the table for these parameters, which all who hold one at the same time share
    static std::shared_ptr<const ZipfTable> Get(uint32_t n, double alpha);

    /**
     * @param n the number of ranks, at least 1
     * @param alpha the exponent, 0 or more
     */
    ZipfTable(uint32_t n, double alpha);

    /// @return whether these are its parameters
    bool IsFor(uint32_t n, double alpha) const
    {
        return n == m_n && alpha == m_alpha;
    }

    /// @return the least rank k with F(k) > @p u, for 0 <= u < 1
    uint32_t Invert(double u) const
    {
        const auto part = static_cast<uint32_t>(u * m_parts);
        const double* sums = m_sums.data();
        return 1 + (std::upper_bound(sums + m_guide[part], sums + m_guide[part + 1], u) - sums);
    }

  private:
    uint32_t m_n;                  //!< as given
    double m_alpha;                //!< likewise
    std::vector<double> m_sums;    //!< F(1), F(2) and so on, without the last, which counts as 1
    double m_parts{0};             //!< a power of two, so that multiplying by it is exact
    std::vector<uint32_t> m_guide; //!< how many sums are at most the start of each part
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_ZIPF_TABLE_H
