"""`relink.py LIBGMP COPY` copies a GMP so that it binds its own calls, as one linked with -Bsymbolic-functions does.

Debian's archive cannot go into a shared library, so this sets the flag in a spare entry of the dynamic section.
"""

import struct
import sys
from pathlib import Path

PT_DYNAMIC, DT_SYMBOLIC = 2, 16

image = bytearray(Path(sys.argv[1]).read_bytes())
(table,), (entry_size, entries) = struct.unpack_from("=Q", image, 32), struct.unpack_from("=HH", image, 54)
headers = [struct.unpack_from("=IIQQQQ", image, table + i * entry_size) for i in range(entries)]
start, size = next((header[2], header[5]) for header in headers if header[0] == PT_DYNAMIC)
# The last entry must stay empty, to end the list.
spare = next(at for at in range(start, start + size - 16, 16) if not any(image[at : at + 8]))
struct.pack_into("=Q", image, spare, DT_SYMBOLIC)
Path(sys.argv[2]).write_bytes(image)
