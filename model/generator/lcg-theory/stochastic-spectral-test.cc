// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-spectral-test.h"

#include "integer-lattice.h"

#include <array>
#include <cmath>

namespace ns3::stochastic
{

std::vector<SpectralFigure>
RunSpectralTest(const Lcg& lcg)
{
    // Hermite's constant in dimension t, to the power t, for t = 2 to 8.
    constexpr std::array<double, 7> HERMITE{4.0 / 3, 2, 4, 8, 64.0 / 3, 64, 256};
    const bool quarter = lcg.c == 0 && lcg.m.IsPowerOfTwo() && lcg.m.GetMax() >= 7;
    const BigInteger m = ToBig(lcg.m) / (quarter ? 4 : 1);

    // The dual lattice: all h with h[0] + h[1] a + h[2] a^2 + ... = 0 mod m.
    LatticeBasis basis{{m}};
    BigInteger power = 1;
    std::vector<SpectralFigure> figures;
    for (unsigned t = 2; t <= 8; ++t)
    {
        power = power * ToBig(lcg.a) % m;
        basis.push_back({-power});
        for (auto& row : basis)
        {
            row.resize(t);
        }
        basis.back().back() = 1;

        const BigInteger nuSquared = FindShortestSquaredLength(basis);
        const double best = std::pow(std::sqrt(HERMITE[t - 2]) * m.convert_to<double>(), 1.0 / t);
        figures.push_back({t, nuSquared.str(), std::sqrt(nuSquared.convert_to<double>()) / best});
    }
    return figures;
}

} // namespace ns3::stochastic
