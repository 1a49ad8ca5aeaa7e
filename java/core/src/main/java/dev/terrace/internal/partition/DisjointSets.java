package dev.terrace.internal.partition;

import dev.terrace.internal.memory.Ints;
import dev.terrace.internal.memory.ParentLinks;

/** Union-find with path halving, in which the smallest member stands for its set. */
public final class DisjointSets {
  private final Ints parents;

  /** Works in {@code parents}, which {@link #reset} prepares. */
  public DisjointSets(Ints parents) {
    this.parents = parents;
  }

  /** Puts each of the first {@code count} members in a set of its own. */
  public void reset(int count) {
    for (int member = 0; member < count; member++) {
      parents.set(member, member);
    }
  }

  /** The smallest member of a member's set. */
  public int find(int member) {
    return ParentLinks.rootOf(parents, member);
  }

  /** Unites the sets of two members, and returns whether they were apart. */
  public boolean unite(int first, int second) {
    int one = find(first);
    int other = find(second);
    parents.set(Math.max(one, other), Math.min(one, other));
    return one != other;
  }

  /**
   * Overwrites the array with the number of each member's set, counted in order of their smallest
   * members, and returns the number of sets. Only {@link #reset} may follow.
   */
  public int number(int count) {
    int sets = 0;
    for (int member = 0; member < count; member++) {
      int parent = parents.get(member);
      parents.set(member, parent == member ? sets++ : parents.get(parent));
    }
    return sets;
  }
}
