package dev.terrace.io.internal.text;

import dev.terrace.io.internal.Content;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Puts the rows of one table in the order of another's, by their ids. */
public final class RowOrder {
  private RowOrder() {}

  /** Returns the values in the order of the nodes; as they are, unless both have ids. */
  public static Content matched(Content values, Content nodes, List<String> notes)
      throws IOException {
    if (!(values.origin() instanceof TableOrigin own && nodes.origin() instanceof TableOrigin other)
        || !bothHaveIds(own, other)
        || values.size() != nodes.size()
        || ids(own).equals(ids(other))) {
      return values;
    }
    NodeNames names = NodeNames.of(nodes);
    double[] listed = values.channels().get(0);
    double[] ordered = new double[listed.length];
    BitSet seen = new BitSet();
    int[] next = {0};
    own.table()
        .forEachRow(row -> ordered[nodeOf(row, own.idColumn(), names, seen)] = listed[next[0]++]);
    notes.add("the rows were matched by the ids in column " + own.table().label(own.idColumn()));
    return new Content(values.shape(), values.type(), List.of(ordered));
  }

  /** Columns that are only presumed to hold ids must have one name, or both hold text. */
  private static boolean bothHaveIds(TableOrigin first, TableOrigin second) {
    if (first.idColumn() < 0 || second.idColumn() < 0) {
      return false;
    }
    String name = first.table().name(first.idColumn());
    return (!name.isEmpty() && name.equals(second.table().name(second.idColumn())))
        || (looksLikeIds(first) && looksLikeIds(second));
  }

  private static boolean looksLikeIds(TableOrigin origin) {
    return origin.idsAreCertain() || !origin.table().isNumeric(origin.idColumn());
  }

  private static List<String> ids(TableOrigin origin) throws IOException {
    List<String> ids = new ArrayList<>();
    origin.table().forEachRow(row -> ids.add(Cells.id(row.cell(origin.idColumn()))));
    return ids;
  }

  private static int nodeOf(Row row, int column, NodeNames names, BitSet seen) throws IOException {
    int node;
    try {
      node = names.node(row.cell(column));
    } catch (IOException e) {
      throw row.error(String.valueOf(e.getMessage()));
    }
    if (seen.get(node)) {
      throw row.error("the id " + Cells.quote(row.cell(column)) + " is listed twice");
    }
    seen.set(node);
    return node;
  }
}
