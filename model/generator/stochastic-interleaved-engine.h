// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_INTERLEAVED_ENGINE_H
#define STOCHASTIC_INTERLEAVED_ENGINE_H

/**
 * @file
 * @ingroup stochastic-generator
 */

#include "stochastic-generator.h"

namespace ns3::stochastic
{

/**
 * @ingroup stochastic-generator
 * Takes one value from each of several engines in turn, so that a test of one sequence sees any
 * relation between them.
 */
class InterleavedEngine final : public Engine
{
  public:
    /**
     * @param generator the family of all the engines
     * @param ids their streams; at least one
     */
    InterleavedEngine(const Generator& generator, const std::vector<StreamId>& ids)
    {
        for (const auto& id : ids)
        {
            m_engines.push_back(generator.MakeEngine(id));
        }
    }

    double Next() override
    {
        const double u = m_engines[m_next]->Next();
        m_next = m_next + 1 == m_engines.size() ? 0 : m_next + 1;
        return u;
    }

    double GetStep() const override
    {
        return m_engines.front()->GetStep();
    }

  private:
    std::vector<std::unique_ptr<Engine>> m_engines; //!< in the order of their turns
    size_t m_next{0};                               //!< whose turn it is
};

/// @return the top 32 bits of the engine's next value, as test batteries take them
inline uint32_t
NextWord(Engine& engine)
{
    return static_cast<uint32_t>(engine.Next() * 0x1p32);
}

} // namespace ns3::stochastic

#endif // STOCHASTIC_INTERLEAVED_ENGINE_H
