// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_ADAPTIVE_HISTOGRAM_H
#define STOCHASTIC_ADAPTIVE_HISTOGRAM_H

/**
 * @file
 * @ingroup stochastic-statistics
 */

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <vector>

namespace ns3::stochastic
{

/**
 * @ingroup stochastic-statistics
 * A weighted histogram that needs no range.
 *
 * Values share a bin if their leading bits agree, so a bin's width is a fixed share of its values.
 * At first all bits count, and each distinct value has a bin. When the bins run out, trailing bits
 * are given up. A bin knows its least and greatest value and the weight of the least, so ties
 * stay exact if they fill a bin or lie at its lower end, as those of a least delay do.
 */
class AdaptiveHistogram
{
  public:
    /// The values that share their leading bits.
    struct Bin
    {
        double low;    //!< the least
        double high;   //!< the greatest
        double weight; //!< of all
        double atLow;  //!< the weight of those that equal the least
    };

    /// @param bits there are fewer than 2^bits bins; 4 to 16
    explicit AdaptiveHistogram(unsigned bits);

    /// Adds a finite @p value.
    void Add(double value, double weight)
    {
        const double unsignedZero = value + 0.0;
        Add({unsignedZero, unsignedZero, weight, weight});
    }

    /// Adds a bin that this histogram gave out earlier.
    void Add(const Bin& more)
    {
        const uint64_t key = GetKey(more.low);
        size_t slot = (key * 0x9e3779b97f4a7c15) >> m_hashShift;
        for (; m_slots[slot] != 0; slot = (slot + 1) & (m_slots.size() - 1))
        {
            Bin& bin = m_bins[m_slots[slot] - 1];
            if (GetKey(bin.low) == key)
            {
                if (more.low <= bin.low)
                {
                    bin.atLow = more.atLow + (more.low == bin.low ? bin.atLow : 0);
                    bin.low = more.low;
                }
                bin.high = std::max(bin.high, more.high);
                bin.weight += more.weight;
                return;
            }
        }
        Insert(slot, more);
    }

    /// @return what the values of one bin have in common, at present
    uint64_t GetKey(double value) const
    {
        uint64_t bits = 0;
        std::memcpy(&bits, &value, sizeof bits);
        return bits >> m_droppedBits;
    }

    /// @return the bins, in no order
    const std::vector<Bin>& GetBins() const;

    /// @return the bins, the lowest first
    std::vector<Bin> GetSortedBins() const;

    /// Empties the histogram, which keeps the width of its bins. @return what it held
    std::vector<Bin> TakeBins();

  private:
    /// Opens a bin in a free @p slot.
    void Insert(size_t slot, const Bin& bin);

    /// Gives up the fewest bits that free a quarter of the bins.
    void Coarsen();

    size_t m_maxBins;              //!< at which Coarsen() is due
    unsigned m_hashShift;          //!< leaves of a hash the number of a slot
    unsigned m_droppedBits{0};     //!< that no longer tell values apart
    std::vector<uint16_t> m_slots; //!< a hash table of places in m_bins, from 1; 0 is free
    std::vector<Bin> m_bins;       //!< in the order of their first values
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_ADAPTIVE_HISTOGRAM_H
