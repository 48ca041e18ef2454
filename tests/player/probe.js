/** Reads out of a mounted player what the tests compare with their own replay of the events. */

({
  solutions() {
    const { replay } = window.player;
    const { nodes } = replay;
    return replay.byKind[14].map((event) => {
      const ands = [...replay.solution(event)].filter((node) => !nodes.isOr(node));
      return {
        cost: replay.trace.a[event],
        weights: ands.reduce((sum, node) => sum + nodes.weight(node), 0),
        values: ands.slice(1).map((node) => [nodes.variable[node], nodes.value(node)]),
      };
    });
  },

  cacheSizes() {
    const { replay } = window.player;
    return [...replay.trace.kind.keys()].map((time) =>
      replay.trace.stage.variable_names.map((_, at) => replay.caches.at(at, time, 0).size),
    );
  },

  /** All that a user can read at each of the steps, and each placed node's x in the world. */
  visit(steps) {
    const { root, transport, view } = window.player;
    return steps.map((step) => {
      transport.go(step);
      const { nodes, x } = view.scene;
      const places = Object.fromEntries(nodes.map((node, item) => [node, x[item]]));
      return { text: root.innerText, kind: root.dataset.kind, places };
    });
  },

  marks() {
    return window.player.view.marks.map(({ node, x, y, folded }) => ({ node, x, y, folded }));
  },
});
