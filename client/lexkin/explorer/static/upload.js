// The form that imports a vocabulary.
import { act } from "./actions.js";
import { ask } from "./changes.js";
import { say } from "./telling.js";

const form = document.getElementById("upload");

async function upload() {
  const [file] = form.elements.file.files;
  const { language, columns } = form.elements;
  if (file.size > Number(form.dataset.most)) {
    return say("the file is too large for a page; `lexkin import` reads any size", { failed: true });
  }
  const query = new URLSearchParams({ name: file.name });
  if (language.value.trim()) query.set("language", language.value.trim());
  for (const line of columns.value.split("\n")) if (line.trim()) query.append("column", line);
  say(`importing ${file.name}…`);
  const headers = { "Content-Type": "application/octet-stream" };
  const response = await ask(`/api/import?${query}`, { method: "POST", headers, body: file });
  const { added, changed, unchanged, notices } = await response.json();
  const [a, c, u] = [added, changed, unchanged].map((count) => count.toLocaleString("en"));
  say([`imported ${file.name}: ${a} added, ${c} changed, ${u} unchanged`, ...notices]);
  document.getElementById("imported").hidden = false;
}

form?.addEventListener("submit", (event) => {
  event.preventDefault();
  act(form, upload);
});
