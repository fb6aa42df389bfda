// SPDX-License-Identifier: GPL-2.0-only

#include "stochastic-seed-check.h"

#include "../stochastic-mrg32k3a.h"
#include "stochastic-lcg-theory.h"

#include "ns3/stochastic-words.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <stdexcept>

namespace ns3::stochastic
{
namespace
{

/// Searches h1 y[i] + h2 y[j] + h3 y[k] = 0 mod m, meeting in the middle.
class RelationFinder
{
  public:
    RelationFinder(const Modulus& m, std::vector<Uint128> y)
        : m_m(m),
          m_y(std::move(y))
    {
        // Each of the candidates holds by chance once in m. Pairs and triples share the risk.
        const auto n = static_cast<double>(m_y.size());
        const double candidates = 5e-4 * m.ToDouble();
        m_pairLimit = static_cast<int>(std::clamp(std::sqrt(candidates / (n * n)), 2.0, 1000.0));
        m_tripleLimit =
            static_cast<int>(std::clamp(std::cbrt(1.5 * candidates / (n * n * n)), 2.0, 16.0));
    }

    /// @return the smallest relation between stream @p k and one or two earlier ones
    std::optional<SeedRelation> FindEndingAt(size_t k) const
    {
        std::map<Uint128, int> cancelling;
        for (int h = 1; h <= std::max(m_pairLimit, m_tripleLimit); ++h)
        {
            cancelling.emplace(Times(-h, k), h);
            cancelling.emplace(Times(h, k), -h);
        }
        std::optional<SeedRelation> best;
        const auto consider = [&](Uint128 sum, int limit, const auto& start) {
            const auto hit = cancelling.find(sum);
            if (hit == cancelling.end() || std::abs(hit->second) > limit)
            {
                return;
            }
            SeedRelation relation = start();
            relation.streams.push_back(k);
            relation.coefficients.push_back(hit->second);
            if (!best || Size(relation) < Size(*best))
            {
                best = relation;
            }
        };
        for (size_t i = 0; i < k; ++i)
        {
            for (int h = 1; h <= m_pairLimit; ++h)
            {
                consider(Times(h, i), m_pairLimit, [&] { return SeedRelation{{i}, {h}}; });
            }
            for (size_t j = i + 1; j < k; ++j)
            {
                for (int h = 1; h <= m_tripleLimit; ++h)
                {
                    for (int g = -m_tripleLimit; g <= m_tripleLimit; g += g == -1 ? 2 : 1)
                    {
                        consider(m_m.Subtract(Times(h, i), Times(-g, j)), m_tripleLimit, [&] {
                            return SeedRelation{{i, j}, {h, g}};
                        });
                    }
                }
            }
        }
        return best;
    }

  private:
    static int Size(const SeedRelation& relation)
    {
        int size = 0;
        for (const int h : relation.coefficients)
        {
            size += h * h;
        }
        return size;
    }

    Uint128 Times(int h, size_t i) const
    {
        const Uint128 product = m_m.MultiplyAdd(m_m.Reduce(std::abs(h)), m_y[i]);
        return h < 0 ? m_m.Subtract(0, product) : product;
    }

    Modulus m_m;
    std::vector<Uint128> m_y;
    int m_pairLimit;
    int m_tripleLimit;
};

std::vector<SeedRelation>
FindRelations(const Generator& generator, std::vector<Uint128> y)
{
    // The states {N,N,N,N,N,N} of MRG32k3a are multiples of one state, modulo both moduli.
    Modulus m(Uint128{Mrg32k3a::M1} * Mrg32k3a::M2);
    if (generator.lcg)
    {
        // A weighted sum of states is constant exactly if that of their first steps is zero.
        m = generator.lcg->m;
        for (auto& x : y)
        {
            x = m.Subtract(generator.lcg->Step(x), x);
        }
    }
    else if (generator.family != "mrg32k3a")
    {
        return {};
    }
    const RelationFinder finder(m, y);
    std::vector<SeedRelation> relations;
    for (size_t k = 1; k < y.size(); ++k)
    {
        if (const auto relation = finder.FindEndingAt(k))
        {
            relations.push_back(*relation);
        }
    }
    return relations;
}

/// A place on a cycle, counted from the first seed that lies on it.
struct Place
{
    size_t origin;
    Uint128 steps;
    Uint128 periodLessOne;
};

/// @return the seeds' places, or nothing if they are out of reach
std::vector<Place>
LocateSeeds(const Lcg& lcg, const std::vector<Uint128>& seeds)
{
    std::vector<Place> places;
    for (size_t i = 0; i < seeds.size(); ++i)
    {
        Place place{i, 0, FindPeriod(lcg, seeds[i]).lessOne};
        for (size_t j = 0; j < i && place.origin == i; ++j)
        {
            const Distance distance = places[j].origin == j ? FindDistance(lcg, seeds[j], seeds[i])
                                                            : Distance{true, std::nullopt};
            if (!distance.known)
            {
                return {};
            }
            if (distance.steps)
            {
                place = {j, *distance.steps, place.periodLessOne};
            }
        }
        places.push_back(place);
    }
    return places;
}

std::string
Formula(const SeedRelation& relation)
{
    std::string text;
    for (size_t i = 0; i < relation.streams.size(); ++i)
    {
        const int h = relation.coefficients[i];
        if (i > 0)
        {
            text += h < 0 ? " - " : " + ";
        }
        text += (std::abs(h) == 1 ? "" : std::to_string(std::abs(h)) + " ") + "x" +
                std::to_string(relation.streams[i] + 1);
    }
    return text;
}

} // namespace

std::vector<std::string>
SeedReport::Describe(const std::vector<double>& draws) const
{
    std::vector<std::string> sentences;
    for (const auto& relation : relations)
    {
        std::vector<std::string> names;
        for (const size_t stream : relation.streams)
        {
            names.push_back(ToString(seeds[stream]));
        }
        sentences.push_back("the seeds " + JoinWords(names) + " are related: " + Formula(relation) +
                            " is constant modulo m at every draw, where xN is stream N's state");
    }
    for (const auto& overlap : overlaps)
    {
        if (static_cast<double>(overlap.draws) < draws.at(overlap.from))
        {
            sentences.push_back("the seeds " + ToString(seeds[overlap.from]) + ", " +
                                ToString(seeds[overlap.to]) + " overlap: after " +
                                ToString(overlap.draws) + " draws, stream " +
                                std::to_string(overlap.from + 1) + " repeats stream " +
                                std::to_string(overlap.to + 1));
        }
    }
    return sentences;
}

SeedReport
CheckSeeds(const Generator& generator, const std::vector<Uint128>& seeds)
{
    if (seeds.size() > MAX_CHECKED_SEEDS)
    {
        throw std::invalid_argument(std::to_string(seeds.size()) + " seeds: at most " +
                                    std::to_string(MAX_CHECKED_SEEDS) + " can be checked");
    }
    SeedReport report;
    for (const Uint128 seed : seeds)
    {
        report.seeds.push_back(generator.lcg ? generator.lcg->m.Reduce(seed) : seed);
    }
    report.relations = FindRelations(generator, report.seeds);

    const auto places =
        generator.lcg ? LocateSeeds(*generator.lcg, report.seeds) : std::vector<Place>{};
    report.overlapsKnown = !places.empty();
    for (size_t i = 0; i < seeds.size(); ++i)
    {
        std::optional<SeedOverlap> nearest;
        for (size_t j = 0; j < seeds.size(); ++j)
        {
            if (report.seeds[i] == report.seeds[j])
            {
                nearest = j < i ? SeedOverlap{i, j, 0} : nearest;
            }
            else if (report.overlapsKnown && places[i].origin == places[j].origin)
            {
                const Uint128 draws =
                    Modulus(places[i].periodLessOne + 1).Subtract(places[j].steps, places[i].steps);
                nearest = !nearest || draws < nearest->draws ? SeedOverlap{i, j, draws} : nearest;
            }
        }
        if (nearest)
        {
            report.overlaps.push_back(*nearest);
        }
    }
    return report;
}

} // namespace ns3::stochastic
