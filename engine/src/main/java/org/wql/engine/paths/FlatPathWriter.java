package org.wql.engine.paths;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.wql.engine.blocks.ScopeTree;

/**
 * Writes the paths of one search through a net without composites. Paths run along the same
 * branches of the {@link ShortestPathTree}, so each branch is written once, and a path costs a few
 * copies instead of one for each state.
 */
public final class FlatPathWriter {
  /** The text of some consecutive nodes of the tree, and where the tree goes on after them. */
  private static final class SharedText {
    char[] text = {};
    @Nullable Span next;
  }

  /** The text of one node, with the separator after it. */
  private record Span(SharedText branch, int start, int end) {}

  private final @Nullable String[] names;
  private final String separator;
  private final IdentityHashMap<TreeNode, Span> spans = new IdentityHashMap<>(1024);
  private char[] buffer = new char[256];
  private int length;

  /**
   * Takes what to write for each element of the net.
   *
   * @param names null or empty for an element that is left out
   */
  public FlatPathWriter(@Nullable String[] names, String separator) {
    this.names = names;
    this.separator = separator;
  }

  public String write(RunPath path) {
    length = 0;
    for (SharedPrefix stretch : path.stretches()) {
      Span from = span(stretch.from());
      Span through = span(stretch.through());
      for (; from.branch() != through.branch(); from = Objects.requireNonNull(from.branch().next)) {
        append(from.branch().text, from.start(), from.branch().text.length);
      }
      append(from.branch().text, from.start(), through.end());
    }
    return new String(buffer, 0, Math.max(0, length - separator.length()));
  }

  private void append(char[] text, int start, int end) {
    if (length + end - start > buffer.length) {
      buffer = Arrays.copyOf(buffer, 2 * (length + end - start));
    }
    System.arraycopy(text, start, buffer, length, end - start);
    length += end - start;
  }

  private Span span(TreeNode first) {
    Span known = spans.get(first);
    if (known != null) {
      return known;
    }
    SharedText branch = new SharedText();
    StringBuilder text = new StringBuilder();
    for (TreeNode node = first; node != null && branch.next == null; node = node.next) {
      int start = text.length();
      String name = node.state == ScopeTree.TOP ? null : names[node.state];
      if (name != null && !name.isEmpty()) {
        text.append(name).append(separator);
      }
      spans.put(node, new Span(branch, start, text.length()));
      branch.next = node.next == null ? null : spans.get(node.next);
    }
    branch.text = new char[text.length()];
    text.getChars(0, text.length(), branch.text, 0);
    return Objects.requireNonNull(spans.get(first));
  }
}
