# SPDX-License-Identifier: GPL-2.0-only
"""One direction of a connection: whose it is, and whether it carries an application's data."""

from typing import NamedTuple, Optional

FIRST_EPHEMERAL_PORT = 49152
TCP, UDP = 6, 17

# ns-3's own protocols send from their port to their port, which an application hardly does.
SIGNALLING = {
    (654, 654): "AODV's routing packets (UDP port 654)",
    (698, 698): "OLSR's routing packets (UDP port 698)",
    (269, 269): "DSDV's routing packets (UDP port 269)",
    (520, 520): "RIP's routing packets (UDP port 520)",
    (521, 521): "RIPng's routing packets (UDP port 521)",
    (67, 68): "DHCP's signalling (UDP ports 67 and 68)",
    (546, 547): "DHCPv6's signalling (UDP ports 546 and 547)",
    (2123, 2123): "LTE's signalling (GTP-C, UDP port 2123)",
    (4444, 4444): "LTE's signalling (X2, UDP port 4444)",
    (2152, 2152): "LTE's tunnels (GTP-U, UDP port 2152), whose packets are counted already",
}
ACKNOWLEDGEMENTS = "the direction of a TCP connection that only acknowledges"

TCP_HEADER = 32  # bytes, with time stamps
SYN_OPTIONS = 8
SACK_OPTION = 28


class Ends(NamedTuple):
    protocol: int
    source: str
    source_port: int
    destination: str
    destination_port: int

    def reverse(self) -> "Ends":
        return Ends(
            self.protocol, self.destination, self.destination_port, self.source, self.source_port
        )

    def name(self, service_port: Optional[int] = None) -> str:
        """Leave out an ephemeral port, since it follows the order of the first packets."""

        def name_end(address: str, port: int, is_service: bool) -> str:
            if port >= FIRST_EPHEMERAL_PORT and not is_service:
                return address
            return f"[{address}]:{port}" if ":" in address else f"{address}:{port}"

        protocol = {TCP: "TCP", UDP: "UDP"}.get(self.protocol, f"protocol {self.protocol}")
        source = name_end(self.source, self.source_port, service_port == self.source_port)
        destination = name_end(
            self.destination, self.destination_port, service_port == self.destination_port
        )
        return f"{protocol} {source} -> {destination}"


class Connection(NamedTuple):
    """Sizes include the IP header, and times are in seconds."""

    ends: Optional[Ends]  # None if they are not known
    tx_packets: int
    rx_packets: int
    lost_packets: int
    tx_bytes: int
    rx_bytes: int
    first_tx: float
    last_tx: float
    last_rx: float
    delay_sum: float
    jitter_sum: float
    time_error: float = 0.0  # how far rounding may have moved the span from first to last


def find_service_port(ends: Ends, is_answer: bool) -> int:
    """Return the port to which the first packet went, unless the other one is a fixed port."""
    lower = min(ends.source_port, ends.destination_port)
    if lower < FIRST_EPHEMERAL_PORT:
        return lower
    return ends.source_port if is_answer else ends.destination_port


def _measure_load(connection: Connection, ends: Ends) -> float:
    """Return the bytes that the average packet has beyond the headers of IP and TCP."""
    headers = TCP_HEADER + (40 if ":" in ends.source else 20)
    return max(0.0, connection.tx_bytes / max(1, connection.tx_packets) - headers)


def explain_omission(
    connection: Connection, reverse: Optional[Connection], is_answer: bool
) -> Optional[str]:
    """Say what the connection carries, unless that is an application's data."""
    ends = connection.ends
    if ends and ends.protocol == UDP:
        ports = ends.source_port, ends.destination_port
        return SIGNALLING.get((min(ports), max(ports)))
    if not ends or ends.protocol != TCP or (load := _measure_load(connection, ends)) > SACK_OPTION:
        return None
    other = _measure_load(reverse, ends) if reverse else 0.0
    if max(load, other) <= SYN_OPTIONS:  # no data got under way: the caller stands for the attempt
        is_called = is_answer or not reverse and ends.source_port < ends.destination_port
        return ACKNOWLEDGEMENTS if is_called else None
    return ACKNOWLEDGEMENTS if 4 * load <= other or load <= SACK_OPTION < other else None
