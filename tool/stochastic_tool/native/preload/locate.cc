// SPDX-License-Identifier: GPL-2.0-only

// Answers the tool's questions about a generator:
//   locate SPEC < "SEED STREAM RUN MEMBER" lines, where MEMBER is SPEC with or without seed=
// It prints the spec's normal form and its family, and then for each line where that stream
// starts: "CYCLE POSITION PERIOD TAIL". Streams can meet only if they name the same cycle.
// TAIL counts the draws before the cycle is reached, and "?" stands for what is unknown.

#include "lcg-theory/stochastic-lcg-theory.h"
#include "stochastic-generator.h"

#include <iostream>

using namespace ns3::stochastic;

namespace
{

/// Places the states of an LCG on its cycles, each measured from the first state seen on it.
class LcgLocator
{
  public:
    explicit LcgLocator(const Lcg& lcg)
        : m_lcg(lcg)
    {
    }

    std::string Locate(Uint128 seed)
    {
        const Uint128 first = m_lcg.Step(seed);
        for (const auto& [origin, period] : m_cycles)
        {
            if (const auto steps = FindDistance(m_lcg, origin, first).steps)
            {
                return ToString(origin) + ' ' + ToString(*steps) + ' ' + period.ToString() + " 0";
            }
        }

        const Period period = FindPeriod(m_lcg, first);
        unsigned tail = 0;
        for (Uint128 x = first; m_lcg.Step(m_lcg.Jump(x, period.lessOne)) != x; x = m_lcg.Step(x))
        {
            ++tail;
        }
        const bool isPlaced = m_cycles.size() < MAX_CYCLES && tail == 0 &&
                              FindDistance(m_lcg, first, m_lcg.Step(first)).known;
        if (isPlaced)
        {
            m_cycles.emplace_back(first, period);
        }
        return ToString(first) + (isPlaced ? " 0 " : " ? ") + period.ToString() + ' ' +
               std::to_string(tail);
    }

  private:
    static constexpr size_t MAX_CYCLES = 64; // every stream is tried against each

    Lcg m_lcg;
    std::vector<std::pair<Uint128, Period>> m_cycles;
};

/// Without number theory, only streams with the same start are known to meet.
std::string
LocateByFirstDraws(const Generator& generator, const StreamId& id)
{
    const auto engine = generator.MakeEngine(id);
    std::string draws;
    for (int i = 0; i < 8; ++i)
    {
        draws += std::to_string(static_cast<uint64_t>(engine->Next() * 0x1p53)) + ',';
    }
    return draws + " ? " + (generator.period.empty() ? "?" : generator.period) + " 0";
}

} // namespace

int
main(int argc, char* argv[])
{
    try
    {
        const Generator generator = ParseGenerator(argc > 1 ? argv[1] : "", "--generator");
        std::cout << generator.GetSpec() << '\n' << generator.family << '\n';
        LcgLocator locator(generator.lcg.value_or(LCG128));
        std::string spec;
        for (StreamId id; std::cin >> id.seed >> id.stream >> id.run >> spec;)
        {
            const Generator member = ParseGenerator(spec);
            std::cout << (member.lcg ? locator.Locate(member.GetLcgSeed(id))
                                     : LocateByFirstDraws(member, id))
                      << '\n';
        }
        return 0;
    }
    catch (const std::exception& error)
    {
        std::cerr << error.what() << '\n';
        return 2;
    }
}
