package dev.terrace.internal.memory;

/** An array of ints read as a forest: each entry names its parent, and a root names itself. */
public final class ParentLinks {
  private ParentLinks() {}

  /** The root above an entry. Halves the way there. */
  public static int rootOf(Ints parents, int start) {
    int current = start;
    for (int parent = parents.get(current); parent != current; parent = parents.get(current)) {
      int grandparent = parents.get(parent);
      parents.set(current, grandparent);
      current = grandparent;
    }
    return current;
  }
}
