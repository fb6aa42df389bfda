// SPDX-License-Identifier: GPL-2.0-only

// FlowMonitor knows a packet again by a tag. The probe may add none, and goes by what it holds.

#ifndef STOCHASTIC_PACKET_IDENTITY_H
#define STOCHASTIC_PACKET_IDENTITY_H

#include "ns3/ipv4-header.h"
#include "ns3/ipv6-header.h"
#include "ns3/packet.h"

#include <algorithm>
#include <array>
#include <cstring>

namespace ns3::probe
{

constexpr uint8_t TCP = 6;
constexpr uint8_t UDP = 17;

/**
 * A number that a packet keeps from end to end. For IPv4 it comes from the addresses, the protocol
 * and the identification. IPv6 has no identification, so the first bytes of the payload stand in,
 * and datagrams with like contents share their mark.
 */
using Mark = uint64_t;

/// The first bytes of a packet.
template <size_t SIZE>
struct Start
{
    explicit Start(const Packet& packet)
        : size(packet.CopyData(bytes.data(), SIZE))
    {
    }

    /// @return the number of @p length bytes at @p offset, in the network's order
    uint32_t Read(size_t offset, size_t length) const
    {
        uint32_t number = 0;
        for (size_t i = offset; i < offset + length; ++i)
        {
            number = number << 8U | bytes[i];
        }
        return number;
    }

    std::array<uint8_t, SIZE> bytes{};
    size_t size;
};

constexpr size_t IPV4_HEADER = 20;
constexpr size_t IPV6_HEADER = 40;
constexpr size_t MARKED_BYTES = 32; //!< of IPv6's payload: a TCP header with its time stamps
constexpr uint8_t IPV6_FRAGMENT = 44;
constexpr size_t IPV6_FRAGMENT_HEADER = 8;

/// The last step of SplitMix64.
inline uint64_t
Mix(uint64_t z)
{
    z = (z ^ (z >> 30U)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27U)) * 0x94d049bb133111eb;
    return z ^ (z >> 31U);
}

/// Goes on with a @p hash over 32 bytes, of which the first @p size are given and the others 0.
inline uint64_t
HashBlock(uint64_t hash, const uint8_t* bytes, size_t size)
{
    std::array<uint64_t, 4> words{};
    std::memcpy(words.data(), bytes, std::min(size, sizeof words));
    for (const uint64_t word : words)
    {
        hash = Mix(hash + word + 1);
    }
    return hash;
}

inline uint64_t
HashAddresses(uint32_t source, uint32_t destination)
{
    return Mix(uint64_t{source} << 32U | destination);
}

inline uint64_t
HashAddresses(const Ipv4Header& header)
{
    return HashAddresses(header.GetSource().Get(), header.GetDestination().Get());
}

inline uint64_t
HashAddresses(const Ipv6Header& header)
{
    std::array<uint8_t, 32> bytes{};
    header.GetSource().Serialize(bytes.data());
    header.GetDestination().Serialize(bytes.data() + 16);
    return HashBlock(0, bytes.data(), bytes.size());
}

inline uint8_t
GetProtocol(const Ipv4Header& header)
{
    return header.GetProtocol();
}

inline uint8_t
GetProtocol(const Ipv6Header& header)
{
    return header.GetNextHeader();
}

/// Successive packets get neighbouring marks, so that their table stays in the cache.
inline Mark
MarkIpv4(uint64_t addresses, uint8_t protocol, uint16_t identification)
{
    return Mix(addresses + protocol) << 16U | identification;
}

/// What is needed of an IP header. ns-3's getters are too slow to be called twice.
template <typename Header>
struct Envelope
{
    explicit Envelope(const Header& ip)
        : header(ip),
          addresses(HashAddresses(ip)),
          protocol(GetProtocol(ip))
    {
    }

    const Header& header;
    uint64_t addresses;
    uint8_t protocol;
};

inline Mark
MarkPacket(const Envelope<Ipv4Header>& ip, const Packet& /* payload */, bool /* isWhole */)
{
    return MarkIpv4(ip.addresses, ip.protocol, ip.header.GetIdentification());
}

/// @param isWhole whether it has been put together, if it came in fragments
inline Mark
MarkPacket(const Envelope<Ipv6Header>& ip, const Packet& payload, bool isWhole)
{
    const Start<IPV6_FRAGMENT_HEADER + MARKED_BYTES> start(payload);
    const size_t skipped = !isWhole && ip.protocol == IPV6_FRAGMENT ? IPV6_FRAGMENT_HEADER : 0;
    return HashBlock(ip.addresses, &start.bytes[skipped], MARKED_BYTES);
}

/// Enough of a packet to mark another that begins within its first @p DEPTH bytes.
template <size_t DEPTH>
using Outside = Start<DEPTH + IPV6_HEADER + IPV6_FRAGMENT_HEADER + MARKED_BYTES>;

/**
 * Looks for IP packets inside one of @p size bytes, behind the headers of a link or a tunnel,
 * whichever those are. A false find does no harm, since no packet under way has its mark.
 * @param accept takes a mark, and returns whether to end the search
 * @return whether it did
 */
template <size_t DEPTH, typename Accept>
bool
FindInnerPacket(const Outside<DEPTH>& start, size_t size, size_t firstOffset, Accept accept)
{
    constexpr size_t MAX_TRAILER = 64;
    constexpr std::array<uint8_t, 8> ZEROS{}; // what most payloads are made of
    size_t end = DEPTH;
    while (end > firstOffset && std::memcmp(&start.bytes[end - 8], ZEROS.data(), 8) == 0)
    {
        end -= 8;
    }
    for (size_t at = firstOffset; at < end; ++at)
    {
        const auto fills = [&](size_t length) { return size - at - length <= MAX_TRAILER; };
        if (start.bytes[at] == 0x45 && fills(start.Read(at + 2, 2)))
        {
            const uint64_t addresses =
                HashAddresses(start.Read(at + 12, 4), start.Read(at + 16, 4));
            if (accept(MarkIpv4(addresses, start.bytes[at + 9], start.Read(at + 4, 2))))
            {
                return true;
            }
        }
        else if (start.bytes[at] >> 4U == 6 && fills(IPV6_HEADER + start.Read(at + 4, 2)))
        {
            const size_t skipped = start.bytes[at + 6] == IPV6_FRAGMENT ? IPV6_FRAGMENT_HEADER : 0;
            if (accept(HashBlock(HashBlock(0, &start.bytes[at + 8], 32),
                                 &start.bytes[at + IPV6_HEADER + skipped],
                                 start.Read(at + 4, 2) - skipped)))
            {
                return true;
            }
        }
    }
    return false;
}

} // namespace ns3::probe

#endif // STOCHASTIC_PACKET_IDENTITY_H
