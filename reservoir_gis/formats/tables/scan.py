"""Kernels that cut UTF-8 bytes into rows and fields, and read numbers in either convention."""

import numpy as np

from reservoir_gis.support.kernel import inner_kernel, lean_kernel

TAB, LF, CR, SPACE, QUOTE, APOSTROPHE, PLUS, COMMA, MINUS, POINT, ZERO = b"\t\n\r \"'+,-.0"
LONGEST_QUOTED = 2000

# What a field holds. POINTED and COMMAED fit one decimal mark only; the EITHER kinds look like 9.135 and 9,135.
NOT_NUMBER, BLANK, WHOLE, POINTED, COMMAED, EITHER_POINT, EITHER_COMMA = range(7)

_POWERS = np.array([float(f"1e{n}") for n in range(309)])


@inner_kernel
def _past_quotes(data: np.ndarray, at: int, stop: int, delimiter: int) -> int:
    """Return the position after a well-closed quoted field that opens at `at`; else `at + 1`, as for any other byte."""
    i = at + 1
    while i < min(stop, at + LONGEST_QUOTED):
        if data[i] == QUOTE:
            if i + 1 < stop and data[i + 1] == QUOTE:
                i += 1
            else:
                closed = i + 1 == stop or data[i + 1] == delimiter or data[i + 1] <= SPACE
                return i + 1 if closed else at + 1
        i += 1
    return at + 1


@lean_kernel
def find_rows(data: np.ndarray, delimiter: int, starts: np.ndarray, ends: np.ndarray, lines: np.ndarray) -> int:
    """Record every row that holds more than spaces and delimiters, and return their count."""
    count = 0
    line = 1
    i = 0
    size = len(data)
    while i < size:
        start = i
        first_line = line
        while i < size and data[i] != LF and data[i] != CR and (data[i] <= SPACE or data[i] == delimiter):
            i += 1
        filled = i
        while i < size:
            byte = data[i]
            if byte > QUOTE:
                i += 1
            elif byte == LF or byte == CR:  # noqa: SIM109
                break
            elif byte == QUOTE and (i == start or data[i - 1] == delimiter):
                past = _past_quotes(data, i, size, delimiter)
                for j in range(i, past):
                    line += data[j] == LF
                i = past
            else:
                i += 1
        if i > filled:
            starts[count] = start
            ends[count] = i
            lines[count] = first_line
            count += 1
        i += 2 if i + 1 < size and data[i] == CR and data[i + 1] == LF else 1
        line += 1
    return count


@lean_kernel
def find_field(
    data: np.ndarray, delimiter: int, row_starts: np.ndarray, row_ends: np.ndarray, column: int,
    starts: np.ndarray, ends: np.ndarray, widths: np.ndarray,
) -> None:  # fmt: skip
    """Locate one column's trimmed field in each row. If `widths` has room, count fields up to the last filled."""
    for row in range(len(row_starts)):
        i = row_starts[row]
        stop = row_ends[row]
        index = 0
        width = 0
        starts[row] = ends[row] = i
        while i < stop and (index <= column or len(widths)):
            while i < stop and data[i] <= SPACE and (delimiter == SPACE or data[i] != delimiter):
                i += 1
            first = i
            if i < stop and data[i] == QUOTE:
                i = _past_quotes(data, i, stop, delimiter)
            while i < stop and data[i] != delimiter and (delimiter != SPACE or data[i] != TAB):
                i += 1
            last = i
            while last > first and data[last - 1] <= SPACE:
                last -= 1
            if last - first >= 2 and data[first] == QUOTE and data[last - 1] == QUOTE:
                first, last = first + 1, last - 1
            if index == column:
                starts[row] = first
                ends[row] = last
            index += 1
            i += 1
            if last > first:
                width = index
        if len(widths):
            widths[row] = width


@inner_kernel
def _space_length(data: np.ndarray, i: int, stop: int) -> int:
    """Return the length in bytes of a plain, no-break or thin space at i; else 0."""
    if data[i] == 0xC2 and i + 1 < stop and data[i + 1] == 0xA0:
        return 2
    if data[i] == 0xE2 and i + 2 < stop and data[i + 1] == 0x80 and data[i + 2] in (0xAF, 0x89, 0x8B):
        return 3
    return 1 if data[i] <= SPACE else 0


@inner_kernel
def _read_number(data: np.ndarray, i: int, stop: int) -> tuple[float, int]:
    while i < stop and (data[i] == APOSTROPHE or _space_length(data, i, stop)):
        i += max(_space_length(data, i, stop), 1)
    if i == stop:
        return np.nan, BLANK
    sign = 1.0
    if data[i] == MINUS or data[i] == PLUS:
        sign = -1.0 if data[i] == MINUS else 1.0
        i += 1
    elif data[i] == 0xE2 and i + 2 < stop and data[i + 1] in (0x88, 0x80) and data[i + 2] in (0x92, 0x93):
        sign = -1.0  # a typographic minus or dash
        i += 3
    while i < stop and data[i] == SPACE:  # levels are often written as + 182.11
        i += 1
    leading_zero = i < stop and data[i] == ZERO
    digits = run = first_run = marks = first_mark = last_mark = dropped = mantissa = 0
    grouped = True
    while i < stop:
        byte = np.int64(data[i])
        if ZERO <= byte <= ZERO + 9:
            if mantissa < 10**17:
                mantissa = mantissa * 10 + (byte - ZERO)  # type: ignore[assignment]
            else:
                dropped += 1
            digits += 1
            run += 1
            i += 1
            continue
        length = 1 if byte in (POINT, COMMA, APOSTROPHE) else _space_length(data, i, stop)
        mark = byte if byte in (POINT, COMMA) else SPACE
        if not length or (mark == SPACE and not (i + length < stop and ZERO <= data[i + length] <= ZERO + 9)):
            break
        if marks:
            grouped = grouped and run == 3 and last_mark == first_mark
        else:
            first_run = run
            first_mark = mark  # type: ignore[assignment]
        marks += 1
        last_mark = mark  # type: ignore[assignment]
        run = 0
        i += length
    exponent = 0
    scientific = i + 1 < stop and data[i] | 0x20 == 0x65
    if scientific:
        negative = data[i + 1] == MINUS
        i += 2 if (negative or data[i + 1] == PLUS) and i + 2 < stop else 1
        while i < stop and ZERO <= data[i] <= ZERO + 9 and exponent < 1000:
            exponent = exponent * 10 + (int(data[i]) - ZERO)
            i += 1
        if negative:
            exponent = -exponent
    while i < stop and _space_length(data, i, stop):
        i += _space_length(data, i, stop)
    grouped = grouped and 1 <= first_run <= 3 and not leading_zero
    if not marks:
        kind = WHOLE
    elif marks == 1 and last_mark != SPACE:
        either = grouped and run == 3 and not scientific
        if either:
            kind = EITHER_POINT if last_mark == POINT else EITHER_COMMA
        else:
            kind = POINTED if last_mark == POINT else COMMAED
        exponent -= run
    elif grouped and last_mark == first_mark == SPACE and run == 3:
        kind = WHOLE
    elif grouped and last_mark == first_mark and run == 3:  # one mark groups, so the other is the decimal one
        kind = COMMAED if last_mark == POINT else POINTED
    elif grouped and last_mark not in (first_mark, SPACE):
        kind = POINTED if last_mark == POINT else COMMAED
        exponent = exponent - run
    else:
        kind = NOT_NUMBER
    exponent += dropped
    if kind == NOT_NUMBER or i < stop or not digits or abs(exponent) > 280:
        return np.nan, NOT_NUMBER
    return sign * (mantissa * _POWERS[exponent] if exponent >= 0 else mantissa / _POWERS[-exponent]), kind


@lean_kernel
def read_numbers(data: np.ndarray, starts: np.ndarray, ends: np.ndarray, values: np.ndarray, kinds: np.ndarray) -> None:
    """Read each field into `values` and `kinds`. The EITHER kinds are read with their mark as the decimal one."""
    for row in range(len(starts)):
        values[row], kinds[row] = _read_number(data, starts[row], ends[row])
