package org.wql.importer;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/**
 * Packs texts, numbers and truth values where each first occurs, and as a number after that. One
 * instance writes or reads one sequence of bytes.
 */
public final class ValueDictionary {
  private static final int TEXT = 0;
  private static final int NUMBER = 1;
  private static final int FALSE = 2;
  private static final int TRUE = 3;

  private final Map<Object, Integer> written = new HashMap<>();
  private final List<Object> read = new ArrayList<>();

  public void pack(Object value, Packer out) {
    Integer known = written.putIfAbsent(value, written.size());
    if (known != null) {
      out.whole(-1L - known);
    } else if (value instanceof Double number) {
      out.whole(NUMBER).number(number);
    } else if (value instanceof Boolean flag) {
      out.whole(flag ? TRUE : FALSE);
    } else {
      out.whole(TEXT).text(value.toString());
    }
  }

  /** Its names and values by turns, in the order of the names. */
  public void packEntries(Map<String, ?> map, Packer out) {
    (map.size() > 1 ? new TreeMap<>(map) : map)
        .forEach(
            (name, value) -> {
              pack(name, out);
              pack(value, out);
            });
  }

  public Object unpack(Unpacker in) {
    return unpack(in, UnaryOperator.identity());
  }

  /** A value that occurs for the first time passes through {@code sharing}. */
  public Object unpack(Unpacker in, UnaryOperator<Object> sharing) {
    int kind = (int) in.whole();
    if (kind < 0) {
      return read.get(-1 - kind);
    }
    Object value =
        sharing.apply(
            switch (kind) {
              case TEXT -> in.text();
              case NUMBER -> in.number();
              case FALSE, TRUE -> kind == TRUE;
              default -> throw new IndexOutOfBoundsException("No such kind of value");
            });
    read.add(value);
    return value;
  }
}
