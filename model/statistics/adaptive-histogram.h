// SPDX-License-Identifier: GPL-2.0-only

#ifndef STOCHASTIC_ADAPTIVE_HISTOGRAM_H
#define STOCHASTIC_ADAPTIVE_HISTOGRAM_H

/**
 * @file
 * @ingroup stochastic-statistics
 */

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <vector>

namespace ns3::stochastic
{

/**
 * @ingroup stochastic-statistics
 * A weighted histogram that needs no range, with a limited number of bins.
 *
 * Values share a bin if their leading bits agree, so a bin's width is a fixed share of its values.
 * At first all bits count, and each distinct value has a bin. When the bins run out, trailing bits
 * are given up. A bin knows its least and greatest value and the weight of the least, so ties stay
 * exact if they fill a bin or lie at its lower end, as those of a least delay do.
 *
 * Neighbouring bins also form groups, for a caller that keeps many coarse histograms.
 */
class AdaptiveHistogram
{
  public:
    /// The groups after Regroup(). Before it there is one.
    static constexpr size_t GROUPS = 512;

    /// The values that share their leading bits.
    struct Bin
    {
        double low;     //!< the least
        double high;    //!< the greatest
        double weight;  //!< of all
        double atLow;   //!< the weight of those that equal the least
        uint16_t group; //!< see Regroup()
        uint16_t next;  //!< the bin that shares its slot of the hash table, from 1; 0 for none
    };

    /// @param bits from 3 to 16: there are fewer than 2^bits bins
    explicit AdaptiveHistogram(unsigned bits = 16)
        : m_slotBits(bits + 1),
          m_slotMask((1U << m_slotBits) - 1),
          m_slots(m_slotMask + 1)
    {
    }

    /// Adds a finite @p value. @return its group
    size_t Add(double value, double weight)
    {
        value += 0.0; // -0 becomes 0
        if (Bin* bin = Find(value))
        {
            Merge(*bin, {value, value, weight, weight, 0, 0});
            return bin->group;
        }
        return Open(value, weight);
    }

    /// Starts to fetch the bin of a @p value into the cache.
    void Prefetch(double value)
    {
        if (const size_t place = GetSlot(GetKey(value)); place != 0)
        {
            __builtin_prefetch(&m_bins[place - 1].low);
            __builtin_prefetch(&m_bins[place - 1].next);
        }
    }

    /**
     * Chooses the groups anew, by rank: one that has the share p of the weight below it holds about
     * p (1 - p) / 20, or one bin. They are narrow wherever the values crowd, and in both tails.
     * @return the weight of each group
     */
    std::vector<double> Regroup();

    /// @return the group into which a @p value that has no bin yet would go
    size_t FindGroup(double value) const;

    /// @return the bins, the lowest first
    std::vector<Bin> GetSortedBins() const;

  private:
    /// Adds @p more to the @p bin of its values.
    static void Merge(Bin& bin, const Bin& more)
    {
        if (more.low <= bin.low)
        {
            bin.atLow = more.atLow + (more.low == bin.low ? bin.atLow : 0);
            bin.low = more.low;
        }
        bin.high = std::max(bin.high, more.high);
        bin.weight += more.weight;
    }

    /// @return what the values of one bin have in common, at present
    uint64_t GetKey(double value) const
    {
        uint64_t bits = 0;
        std::memcpy(&bits, &value, sizeof bits);
        return bits >> m_droppedBits;
    }

    /// @return the slot of a @p key. Neighbours get neighbouring slots, so in a long run, whose
    /// keys lie close together, they do not collide and they stay in the cache.
    uint16_t& GetSlot(uint64_t key)
    {
        const uint64_t offset = ((key >> m_slotBits) * 0x9e3779b97f4a7c15) >> (64 - m_slotBits);
        return m_slots[(key + offset) & m_slotMask];
    }

    /// @return the bin of a @p value, or null
    Bin* Find(double value)
    {
        const uint64_t key = GetKey(value);
        for (size_t place = GetSlot(key); place != 0; place = m_bins[place - 1].next)
        {
            if (GetKey(m_bins[place - 1].low) == key)
            {
                return &m_bins[place - 1];
            }
        }
        return nullptr;
    }

    /// Add(), for a value that has no bin.
    size_t Open(double value, double weight);

    /// Appends a @p bin whose key is new.
    void Insert(Bin bin);

    /// Replaces all bins by the @p sorted ones, merging those that have one key.
    void Refill(const std::vector<Bin>& sorted);

    /// Gives up the fewest bits that free a quarter of the bins.
    void Coarsen();

    unsigned m_slotBits;             //!< the hash table has two slots for each bin
    unsigned m_slotMask;             //!< the last slot
    unsigned m_droppedBits{0};       //!< that no longer tell values apart
    std::vector<uint16_t> m_slots;   //!< like Bin::next
    std::vector<Bin> m_bins;         //!< in order, and then those opened since they were sorted
    size_t m_sorted{0};              //!< how many are in order
    std::vector<double> m_groupEnds; //!< the greatest value of each group but the last
};

} // namespace ns3::stochastic

#endif // STOCHASTIC_ADAPTIVE_HISTOGRAM_H
