package dev.terrace.tiles;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class LinksTest {
  @Test
  void closedEdgesTakeBoundedRoomAndOpenOnesAreKept() {
    Links links = new Links();
    for (int edge = 1; edge <= Links.ROOM + 1000; edge++) {
      links.add(edge, 1, 0, 2, 2);
    }
    links.add(-5, 1, 0, 2, 1);
    links.add(1, 1, 0, 2, 0);

    assertThat(links.strongest(Integer.MAX_VALUE, link -> true)).hasSize(Links.ROOM + 1);
    assertThat(links.strongest(9, Link::isOpen))
        .containsExactly(new Link(1, 1, 0, 4, 2), new Link(-5, 1, 0, 2, 1));
  }
}
