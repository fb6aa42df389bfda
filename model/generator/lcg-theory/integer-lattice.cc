// SPDX-License-Identifier: GPL-2.0-only

#include "integer-lattice.h"

#include <numeric>

namespace ns3::stochastic
{
namespace
{

/// @param denominator a positive number
BigInteger
RoundedQuotient(const BigInteger& numerator, const BigInteger& denominator)
{
    const BigInteger magnitude = (2 * abs(numerator) + denominator) / (2 * denominator);
    return numerator < 0 ? BigInteger(-magnitude) : magnitude;
}

/**
 * A basis with its Gram-Schmidt data in de Weger's integral form: m_d[i] is the Gram determinant
 * of the first i rows, and m_lambda[i][j] is the coefficient mu(i, j) times m_d[j + 1].
 */
class Lattice
{
  public:
    explicit Lattice(LatticeBasis& basis)
        : m_basis(basis),
          m_size(basis.size()),
          m_d(m_size + 1, 1),
          m_lambda(m_size, std::vector<BigInteger>(m_size))
    {
        for (size_t i = 0; i < m_size; ++i)
        {
            for (size_t j = 0; j <= i; ++j)
            {
                BigInteger u = std::inner_product(basis[i].begin(),
                                                  basis[i].end(),
                                                  basis[j].begin(),
                                                  BigInteger(0));
                for (size_t k = 0; k < j; ++k)
                {
                    u = (m_d[k + 1] * u - m_lambda[i][k] * m_lambda[j][k]) / m_d[k];
                }
                (j < i ? m_lambda[i][j] : m_d[i + 1]) = u;
            }
        }
    }

    void Reduce()
    {
        for (size_t k = 1; k < m_size;)
        {
            for (size_t j = k; j-- > 0;)
            {
                Shorten(k, j);
            }
            const BigInteger swapped =
                m_d[k + 1] * m_d[k - 1] + m_lambda[k][k - 1] * m_lambda[k][k - 1];
            if (100 * swapped < 99 * m_d[k] * m_d[k])
            {
                Swap(k, swapped / m_d[k]);
                k = std::max<size_t>(k - 1, 1);
            }
            else
            {
                ++k;
            }
        }
    }

    BigInteger FindShortest()
    {
        // Lengths are scaled by a common denominator of all the terms that Search() adds.
        for (size_t i = 0; i < m_size; ++i)
        {
            m_scale *= m_d[i] * m_d[i + 1];
        }
        m_best = m_d[1] * m_scale;
        std::vector<BigInteger> coefficients(m_size);
        Search(m_size - 1, 0, coefficients);
        return m_best / m_scale;
    }

  private:
    void Shorten(size_t k, size_t j)
    {
        const BigInteger q = RoundedQuotient(m_lambda[k][j], m_d[j + 1]);
        for (size_t i = 0; i < m_basis[k].size(); ++i)
        {
            m_basis[k][i] -= q * m_basis[j][i];
        }
        m_lambda[k][j] -= q * m_d[j + 1];
        for (size_t i = 0; i < j; ++i)
        {
            m_lambda[k][i] -= q * m_lambda[j][i];
        }
    }

    void Swap(size_t k, const BigInteger& newD)
    {
        std::swap(m_basis[k], m_basis[k - 1]);
        std::swap_ranges(m_lambda[k].data(), m_lambda[k].data() + k - 1, m_lambda[k - 1].data());
        const BigInteger& lambda = m_lambda[k][k - 1];
        for (size_t i = k + 1; i < m_size; ++i)
        {
            const BigInteger old = m_lambda[i][k];
            m_lambda[i][k] = (m_d[k + 1] * m_lambda[i][k - 1] - lambda * old) / m_d[k];
            m_lambda[i][k - 1] = (newD * old + lambda * m_lambda[i][k]) / m_d[k + 1];
        }
        m_d[k] = newD;
    }

    /// Tries every coefficient of @p row that could still beat the best (Fincke and Pohst).
    void Search(size_t row, const BigInteger& length, std::vector<BigInteger>& x)
    {
        BigInteger offset = 0;
        for (size_t i = row + 1; i < m_size; ++i)
        {
            offset += x[i] * m_lambda[i][row];
        }
        const BigInteger weight = m_scale / (m_d[row] * m_d[row + 1]);
        const BigInteger centre = RoundedQuotient(-offset, m_d[row + 1]);
        for (const int direction : {1, -1})
        {
            for (x[row] = direction > 0 ? centre : centre - 1;; x[row] += direction)
            {
                const BigInteger height = x[row] * m_d[row + 1] + offset;
                const BigInteger longer = length + height * height * weight;
                if (longer >= m_best)
                {
                    break;
                }
                if (row > 0)
                {
                    Search(row - 1, longer, x);
                }
                else if (longer != 0)
                {
                    m_best = longer;
                }
            }
        }
    }

    LatticeBasis& m_basis;
    size_t m_size;
    std::vector<BigInteger> m_d;
    LatticeBasis m_lambda;
    BigInteger m_scale{1};
    BigInteger m_best;
};

} // namespace

BigInteger
FindShortestSquaredLength(LatticeBasis& basis)
{
    Lattice lattice(basis);
    lattice.Reduce();
    return lattice.FindShortest();
}

} // namespace ns3::stochastic
