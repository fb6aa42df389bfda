// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_GENERATOR_RANDOM_VARIABLE_H
#define STOCHASTIC_GENERATOR_RANDOM_VARIABLE_H

/**
 * @file
 * @ingroup stochastic-variable
 */

#include "ns3/random-variable-stream.h"
#include "ns3/rng-stream.h"
#include "ns3/stochastic-generator.h"
#include "ns3/stochastic-stream-state.h"

#include <algorithm>
#include <array>
#include <cstring>

namespace ns3
{

/**
 * @ingroup stochastic-variable
 * The base of the module's variables: a RandomVariableStream that takes its uniforms from a
 * chosen generator.
 *
 * SetStream() is not virtual, so it is noticed after the fact. The variable remembers the state in
 * which it left its RngStream, always at least one draw past the start. Any other state means a new
 * stream. A subclass therefore calls FollowStream() once for each value, before it draws.
 */
class GeneratorRandomVariable : public RandomVariableStream
{
  public:
    /// @return the TypeId
    static TypeId GetTypeId();

    GeneratorRandomVariable();

    /// @return the spec of the generator in use, for a report. It differs from the Generator
    /// attribute under `stochastic run --generator`.
    std::string GetEffectiveGenerator() const;

    /// @return the spec in its normal form
    virtual std::string GetGenerator() const;

    /// SetStream(), and the next streams for any variables inside this one.
    /// @return the number of streams taken
    virtual int64_t AssignStreams(int64_t stream);

    /**
     * Gives exactly what @p count calls of GetValue() would, and leaves the variable as they would.
     * @param values room for that many
     * @param count how many to draw
     */
    void GetValues(double* values, size_t count);

  protected:
    /// @return @p type with the Generator attribute. Config::SetDefault does not search parents,
    /// so each concrete class needs its own.
    static TypeId AddGeneratorAttribute(TypeId type);

    /// @param spec the generator, which starts from the beginning of its sequence
    void SetGenerator(std::string spec);

    /// Makes the next value start the sequence anew.
    void RequestRestart();

    /// Called when the sequence starts anew, to drop whatever was drawn ahead.
    virtual void NotifyRestart();

    /// Starts anew if the stream or the generator has been set since the last draw.
    /// @return the Antithetic attribute
    bool FollowStream()
    {
        if (!m_awaited.Matches(m_streamMember ? **m_streamMember : *Peek()))
        {
            Restart();
        }
        return m_antitheticMember ? *m_antitheticMember : IsAntithetic();
    }

    /// @return the generator's next number, in [0, 1)
    double NextUniform()
    {
        return m_isLcg128 ? stochastic::NextLcg128(m_state) : NextFromEngine();
    }

    /// @return the next number for a transform, in (0, 1): half a step in place of 0, and
    /// reflected if @p antithetic
    double NextOpenUniform(bool antithetic)
    {
        double u = NextUniform();
        if (u == 0)
        {
            u = GetHalfStep();
        }
        return antithetic ? std::min(1 - u, stochastic::BELOW_ONE) : u;
    }

    /// @return whether the default generator runs inline, where nobody counts or shares its draws
    bool MayDrawAhead() const
    {
        return m_isLcg128;
    }

    /// @return the state of the default generator, for a shortcut past FollowStream(); null unless
    /// it runs inline, Antithetic is off, and the sequence need not start anew
    stochastic::Uint128* GetPlainState()
    {
        const bool isPlain = m_isLcg128 && m_streamMember && !*m_antitheticMember &&
                             m_awaited.Matches(**m_streamMember);
        return isPlain ? &m_state : nullptr;
    }

    /// @return the distance between neighbouring numbers of the generator in use; call
    /// FollowStream() first
    double GetGeneratorStep() const;

    /// How many proposals in a row a rejection loop may refuse.
    static constexpr uint32_t MAX_REJECTIONS = 20000000;

    /// Reports a loop that reached MAX_REJECTIONS, and the attribute that may be the @p suspect.
    [[noreturn]] void ReportEndlessRejection(const std::string& suspect) const;

    /// The same, for a loop that keeps to a @p bound.
    [[noreturn]] void ReportHopelessBound(double bound) const;

    /// @return the value truncated, as the stock variables do, without their undefined cases: a
    /// negative one wraps round modulo 2^32
    static uint32_t Truncate(double value);

  private:
    /// @return whether DrawRun() suits the present attributes. It must be false for an object of a
    /// further subclass, which may have a GetValue() of its own.
    virtual bool CanDrawRuns() const;

    /**
     * Draws values faster than GetValue(), up to the first that is better left to it.
     * @param state what GetPlainState() points to
     * @param values where they go
     * @param count the most to draw
     * @return how many were drawn
     */
    virtual size_t DrawRun(stochastic::Uint128& state, double* values, size_t count);

    /// Makes the engine for the present stream and generator.
    void Restart();

    /// @return the next number from any generator but the inline one
    double NextFromEngine();

    /// @return half the generator's step
    double GetHalfStep() const;

    stochastic::Uint128 m_state{0};            //!< of the default generator, which runs inline
    RngStream* const* m_streamMember{nullptr}; //!< saves the call of Peek(), if it is known
    const bool* m_antitheticMember{nullptr};   //!< and that of IsAntithetic()
    stochastic::StreamState m_awaited; //!< the RngStream if nothing has been set; else empty
    bool m_isLcg128{false};            //!< whether m_state is in use
    stochastic::StreamState m_left;    //!< the RngStream as it was when a restart was requested
    stochastic::StreamState m_start;   //!< the RngStream before its first draw
    std::unique_ptr<stochastic::Engine> m_engine;      //!< null when drawing from the RngStream
    uint64_t* m_auditedDraws{nullptr};                 //!< the counter of `stochastic audit`
    std::string m_spec{stochastic::DEFAULT_GENERATOR}; //!< the Generator attribute
    std::shared_ptr<const void> m_seedClaim;           //!< held while it draws from a textbook seed
};

namespace stochastic
{

/// @return the spec that a variable set to @p generator really draws from, in this process
std::string GetEffectiveSpec(const Generator& generator);

/// Gives any variable its stream, and a RejectionRandomVariable's proposal the next.
/// @return the number of streams taken
int64_t AssignVariableStreams(const Ptr<RandomVariableStream>& variable, int64_t stream);

} // namespace stochastic
} // namespace ns3

#endif // STOCHASTIC_GENERATOR_RANDOM_VARIABLE_H
