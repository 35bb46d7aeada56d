// Runs before the Neo4j Browser's own scripts, which read their settings from localStorage.
(() => {
  // The Browser loads Segment's and Canny's scripts unless it finds them there already.
  const nothing = () => {};
  for (const [name, value] of Object.entries({ analytics: { track: nothing, identify: nothing }, Canny: nothing })) {
    Object.defineProperty(window, name, { get: () => value, set: nothing, configurable: true });
  }

  /**
   * A style sheet in the form in which the Browser stores it.
   * @param {string} grass
   */
  function rules(grass) {
    const blocks = [...grass.matchAll(/^(\S+) \{$([^]*?)^\}$/gm)];
    return Object.fromEntries(
      blocks.map(([, selector, body]) => [
        selector,
        Object.fromEntries([...body.matchAll(/(\S+): '?(.*?)'?;/g)].map(([, key, value]) => [key, value])),
      ]),
    );
  }

  /** @param {string} key */
  const stored = (key) => JSON.parse(localStorage.getItem(key) ?? "null") ?? {};

  // Without a password there is nothing to ask, but the Browser would show its login form.
  const id = "$$discovery";
  if (document.currentScript?.dataset.login === "false") {
    const connection = { id, name: id, type: "bolt", authenticationMethod: "NO_AUTH", username: "", password: "" };
    localStorage.setItem("neo4j.connections", JSON.stringify({ allConnectionIds: [id], connectionsById: { [id]: connection } }));
  } else if (stored("neo4j.connections").connectionsById?.[id]?.authenticationMethod === "NO_AUTH") {
    localStorage.removeItem("neo4j.connections");
  }

  // Only the first visit is prepared, so that what the user changes later stays.
  if (localStorage.getItem("wql.prepared") === null) {
    const style = rules(decodeURIComponent(document.currentScript?.dataset.style ?? ""));
    const others = Object.entries(stored("neo4j.grass")).filter(([selector]) => !(selector in style));
    localStorage.setItem("neo4j.grass", JSON.stringify({ ...style, ...Object.fromEntries(others) }));
    // With autoComplete, the Browser would add the transitions that a path does not take.
    const settings = { initCmd: `:play ${location.origin}/wql/guide.html`, autoComplete: false };
    localStorage.setItem("neo4j.settings", JSON.stringify({ ...stored("neo4j.settings"), ...settings }));
    localStorage.setItem("wql.prepared", "true");
  }
})();
