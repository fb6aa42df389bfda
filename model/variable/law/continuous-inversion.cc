// SPDX-License-Identifier: GPL-2.0-only

// A quantile function is steep near 0 and 1, but smooth in each power of two of t, the distance of
// u from the nearer end. So each such power is cut into equal pieces, which the leading bits of t
// number, and each piece has a polynomial. It is fitted when a u first falls into the piece, and
// kept only if it passes a test. Any other u gets the exact quantile.

#include "continuous-inversion.h"

#include "find-least.h"
#include "polynomial-piece.h"

#include <bitset>
#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <cstring>

namespace ns3::stochastic
{
namespace
{

constexpr unsigned PLACE_BITS = 48; // of the 52 in a fraction; the other four number the piece
constexpr uint64_t PIECES_PER_POWER = uint64_t{1} << (52 - PLACE_BITS);
constexpr uint64_t POWERS = 12; // so t from 2^-13, which is all but one u in 4096
constexpr uint64_t FIRST_PIECE = (1022 - POWERS) * PIECES_PER_POWER;
constexpr size_t SLOTS = 2 * POWERS * PIECES_PER_POWER; // the two ends take turns

/// The error in u that a polynomial may have half-way between its nodes, where it is greatest.
constexpr double TOLERANCE = 1e-10;

uint64_t
ToBits(double x)
{
    uint64_t bits = 0;
    std::memcpy(&bits, &x, sizeof bits);
    return bits;
}

double
FromBits(uint64_t bits)
{
    double x = 0;
    std::memcpy(&x, &bits, sizeof x);
    return x;
}

constexpr uint64_t SIGN = uint64_t{1} << 63U;

/// @return the place of @p x among all doubles, in ascending order
uint64_t
ToRank(double x)
{
    return std::signbit(x) ? ~ToBits(x) : ToBits(x) | SIGN;
}

double
FromRank(uint64_t rank)
{
    return FromBits(rank >= SIGN ? rank - SIGN : ~rank);
}

class ContinuousInversion final : public Inversion
{
  public:
    explicit ContinuousInversion(TruncatedLaw law)
        : m_law(std::move(law))
    {
    }

    double Invert(double u) const override
    {
        const double t = std::min(u, 1 - u);
        const size_t slot = 2 * ((ToBits(t) >> PLACE_BITS) - FIRST_PIECE) + (u > 0.5 ? 1 : 0);
        const double x = slot < SLOTS ? Evaluate(slot, t) : NAN;
        return Clamp(std::isnan(x) ? InvertSlowly(slot, t, u > 0.5) : x);
    }

    void InvertAll(double* values, size_t count) const override
    {
        for (size_t i = 0; i < count; ++i)
        {
            values[i] = Invert(values[i]); // no virtual call, since the class is final
        }
    }

    double GetMoment(int order) const override
    {
        const double known = m_law.GetKnownMoment(order);
        return std::isnan(known) ? Integrate(order, false) + Integrate(order, true) : known;
    }

    double GetTailIndex() const override
    {
        return m_law.high == m_law.law.high ? m_law.law.tailIndex : HUGE_VAL;
    }

    bool IsExponential() const override
    {
        return m_law.law.isExponential && m_law.low == 0 && m_law.high == m_law.law.high;
    }

  private:
    double Clamp(double x) const
    {
        return std::min(std::max(x, m_law.low), m_law.high);
    }

    /// @return NaN if the slot has no polynomial
    double Evaluate(size_t slot, double t) const
    {
        constexpr uint64_t PLACES = uint64_t{1} << PLACE_BITS;
        const auto place = static_cast<int64_t>(ToBits(t) % PLACES);
        return m_pieces[slot](static_cast<double>(place) / PLACES);
    }

    [[gnu::noinline]] double InvertSlowly(size_t slot, double t, bool isUpper) const
    {
        if (slot < SLOTS && !m_tried[slot])
        {
            m_tried[slot] = true;
            m_pieces[slot] = Fit(FIRST_PIECE + slot / 2, isUpper);
        }
        const double x = slot < SLOTS ? Evaluate(slot, t) : NAN;
        return std::isnan(x) ? FindQuantile(t, isUpper) : x;
    }

    /// @return the polynomial for the values of t that begin with the bits @p piece, if one will do
    PolynomialPiece Fit(uint64_t piece, bool isUpper) const
    {
        const auto& nodes = PolynomialPiece::NODES;
        const double start = FromBits(piece << PLACE_BITS);
        const double width = FromBits((piece + 1) << PLACE_BITS) - start;
        PolynomialPiece::Numbers values{};
        std::transform(nodes.begin(), nodes.end(), values.begin(), [&](double s) {
            return FindQuantile(start + s * width, isUpper);
        });
        const auto polynomial = PolynomialPiece::Through(values);
        bool isGood = polynomial.IsMonotone(isUpper ? -1 : 1);
        for (size_t i = 1; isGood && i < nodes.size(); ++i)
        {
            const double s = (nodes[i - 1] + nodes[i]) / 2;
            const double x = polynomial(s);
            const double t = isUpper ? m_law.GetTail(x) : m_law.GetCdf(x);
            isGood = std::abs(t - (start + s * width)) <= TOLERANCE;
        }
        return isGood ? polynomial : PolynomialPiece();
    }

    /// @return the x that leaves the probability @p t below it, or above it if @p isUpper
    double FindQuantile(double t, bool isUpper) const
    {
        const Law& law = m_law.law;
        const double below = m_law.cdfBeforeLow + (isUpper ? 1 - t : t) * m_law.mass;
        const double above = m_law.tailAfterHigh + (isUpper ? t : 1 - t) * m_law.mass;
        const auto excess = [&](double x) {
            return below <= above ? law.GetCdf(x) - below : above - law.GetTail(x);
        };
        double x = m_law.low;
        try
        {
            const double quantile = below <= above ? law.quantile(below) : law.tailQuantile(above);
            x = std::isnan(quantile) ? x : Clamp(quantile);
        }
        catch (const std::exception&)
        {
            // Boost gives up at some extreme parameters, which the search below does not.
        }
        if (std::abs(excess(x)) <= 1e-12 * std::min({below, above, 10 * m_law.mass}))
        {
            return x;
        }
        const auto isEnough = [&](uint64_t rank) { return excess(FromRank(rank)) >= 0; };
        return FromRank(FindLeast(ToRank(m_law.low), ToRank(m_law.high), ToRank(x), isEnough));
    }

    /// @return what one half of the uniforms adds to a moment. In y = -ln t the integrand is
    /// smooth, and beyond the least t a heavy tail is a power of t, whose integral is known.
    double Integrate(int order, bool isUpper) const
    {
        const auto integrand = [&](double y) {
            return std::pow(FindQuantile(std::exp(-y), isUpper) * std::exp(-y / order), order);
        };
        const double end = -std::log(std::max(1e-100, 1e-300 / m_law.mass));
        using Rule = boost::math::quadrature::gauss_kronrod<double, 21>;
        return Rule::integrate(integrand, std::log(2.0), end, 20, 1e-9) +
               integrand(end) / (isUpper ? 1 - order / GetTailIndex() : 1);
    }

    TruncatedLaw m_law;
    mutable std::array<PolynomialPiece, SLOTS> m_pieces;
    mutable std::bitset<SLOTS> m_tried;
};

} // namespace

std::unique_ptr<Inversion>
MakeContinuousInversion(const TruncatedLaw& law)
{
    return std::make_unique<ContinuousInversion>(law);
}

} // namespace ns3::stochastic
