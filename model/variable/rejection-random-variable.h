// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_REJECTION_RANDOM_VARIABLE_H
#define STOCHASTIC_REJECTION_RANDOM_VARIABLE_H

/**
 * @file
 * @ingroup stochastic-variable
 */

#include "generator-random-variable.h"

#include "ns3/callback.h"

namespace ns3
{

/**
 * @ingroup stochastic-variable
 * Acceptance-rejection for any density f: a proposal y is accepted if u t(y) <= f(y).
 *
 * The majorant t must be a multiple of the proposal's density, and nowhere below f. A proposal at
 * which it is below is an error. Neither function has to integrate to 1.
 *
 * The default proposal is uniform on [0, 1], drawn from this variable's own sequence. A Proposal
 * variable has a stream of its own; AssignStreams() sets both.
 */
class RejectionRandomVariable : public GeneratorRandomVariable
{
  public:
    /// A density or a majorant.
    using Function = Callback<double, double>;

    /// @return the TypeId
    static TypeId GetTypeId();

    /// @param density f
    void SetDensity(Function density);

    /// @param majorant t
    void SetMajorant(Function majorant);

    /// @param height a constant t, for a uniform proposal
    void SetConstantMajorant(double height);

    /// @param proposal a variable whose density is proportional to t
    void SetProposal(Ptr<RandomVariableStream> proposal);

    /**
     * @param stream the stream for this variable; a Proposal gets the next
     * @return the number of streams taken
     */
    int64_t AssignStreams(int64_t stream) override;

    /// @return the proposals rejected so far
    uint64_t GetRejections() const;

    double GetValue() override;
    uint32_t GetInteger() override;

  private:
    void DoDispose() override;

    Function m_density;                   //!< f
    Function m_majorant;                  //!< t
    Ptr<RandomVariableStream> m_proposal; //!< null for the uniform on [0, 1]
    uint64_t m_rejections{0};             //!< see GetRejections()
};

} // namespace ns3

#endif // STOCHASTIC_REJECTION_RANDOM_VARIABLE_H
