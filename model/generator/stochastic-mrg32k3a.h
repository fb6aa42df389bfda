// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_MRG32K3A_H
#define STOCHASTIC_MRG32K3A_H

/**
 * @file
 * @ingroup stochastic-generator
 */

#include "stochastic-engine.h"
#include "stochastic-stream-key.h"

#include <array>

namespace ns3::stochastic
{

/**
 * @ingroup stochastic-generator
 * L'Ecuyer's MRG32k3a (1999), with the values and the stream layout of ns-3's RngStream: streams
 * start 2^127 steps apart, and the runs within them 2^76.
 */
class Mrg32k3a final : public Engine
{
  public:
    static constexpr uint64_t M1 = 4294967087; //!< modulus of the first component
    static constexpr uint64_t M2 = 4294944443; //!< modulus of the second; seeds lie below it

    /// @param id the stream to start; all six state words begin as its seed
    explicit Mrg32k3a(const StreamId& id);

    double Next() override;
    double GetStep() const override;

  private:
    std::array<uint64_t, 3> m_first;  //!< the first component's last values, oldest first
    std::array<uint64_t, 3> m_second; //!< the second component's
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_MRG32K3A_H
