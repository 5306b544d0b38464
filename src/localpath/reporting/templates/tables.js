// Sort a table by the heading that is clicked, and filter it by the words in the box above it.
for (const table of document.querySelectorAll("details table")) {
  const body = table.tBodies[0];
  if (!body) continue;
  table.querySelectorAll("th").forEach((heading, column) => {
    heading.tabIndex = 0;
    heading.onkeydown = (event) => event.key === "Enter" && heading.click();
    heading.onclick = () => {
      const sign = heading.ariaSort === "descending" ? 1 : -1;
      table.querySelectorAll("th").forEach((other) => (other.ariaSort = null));
      heading.ariaSort = sign > 0 ? "ascending" : "descending";
      const keyed = [...body.rows].map((row) => {
        const text = row.cells[column].textContent;
        return { row, text, value: column ? parseFloat(text.replace("−", "-").replace(/^[≈<]/, "")) : NaN };
      });
      keyed.sort((a, b) =>
        isNaN(a.value) - isNaN(b.value) ||
        sign * (a.value - b.value || a.text.localeCompare(b.text, "en", { numeric: true })));
      body.append(...keyed.map((entry) => entry.row));
    };
  });
  const box = table.parentElement.previousElementSibling;
  if (box.matches("input")) {
    box.oninput = () => {
      const words = box.value.toLowerCase().split(/\s+/);
      for (const row of body.rows) {
        const text = [...row.cells].map((cell) => cell.textContent).join(" ").toLowerCase();
        row.hidden = !words.every((word) => text.includes(word));
      }
    };
  }
}
