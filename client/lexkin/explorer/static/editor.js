// The forms of a concept's page. Only the fields that the user changed are sent.
import { act } from "./actions.js";
import { change, fetchPage } from "./changes.js";
import { Draft } from "./drafts.js";
import "./picker.js";
import { renew } from "./renewing.js";
import { leave, say, sayDone, sayRefusal } from "./telling.js";

const NAMES = ["admitted", "deprecated"];
const LINKS = ["broader", "related", "opposites"];

const queue = new URLSearchParams(location.hash.slice(1)).get("queue");
const queueAddress = queue === null ? null : `/review?${new URLSearchParams(queue)}`;
const drafts = {}; // by the form's id
const fields = () => drafts.editor.form.elements;
const lines = (text) => text.split("\n").map((line) => line.trim()).filter(Boolean);
const pageOf = (id) => `/concept?${new URLSearchParams({ id })}`;
const linksIn = (field) => JSON.parse(fields()[field].value); // each is [id or name, label]

function write(field, value) {
  fields()[field].value = value;
  drafts.editor.keep();
}

function drawLinks(field) {
  const chips = linksIn(field).map(([id, label]) => {
    const [line, button] = ["li", "button"].map((name) => document.createElement(name));
    Object.assign(button, { type: "button", className: "chip", textContent: `${label} ×` });
    button.ariaLabel = `Remove ${label}`;
    button.addEventListener("click", () => {
      write(field, JSON.stringify(linksIn(field).filter(([other]) => other !== id)));
      drawLinks(field);
      fields()[`new-${field}`].focus();
    });
    line.append(button);
    return line;
  });
  document.querySelector(`[data-links=${field}] .chosen`).replaceChildren(...chips);
}

function addLink(field, id, label) {
  write(field, JSON.stringify([...linksIn(field).filter(([other]) => other !== id), [id, label]]));
  drawLinks(field);
}

function pickLink(field, id, label) {
  write(`new-${field}`, "");
  addLink(field, id, label);
}

function valueOf(field) {
  if (LINKS.includes(field)) return linksIn(field).map(([id]) => id);
  return NAMES.includes(field) ? lines(fields()[field].value) : fields()[field].value.trim();
}

/** Show what someone else has written. The user has then seen it, and may save over it. */
async function showConflicts(draft, sent) {
  const now = JSON.parse((await fetchPage(location.href)).getElementById("editor").dataset.seen);
  for (const old of draft.form.querySelectorAll(".theirs")) old.remove();
  for (const field of sent) {
    if (typeof now[field] !== "string" || now[field] === draft.seen[field]) continue;
    draft.seen[field] = now[field];
    const theirs = Object.assign(document.createElement("p"), { className: "notice theirs" });
    theirs.textContent = now[field] ? `Someone else wrote: ${now[field]}` : "Someone else cleared this.";
    fields()[field].after(theirs);
  }
  draft.keep();
}

async function save(draft) {
  const { concept, language } = draft.form.dataset;
  for (const field of LINKS) {
    const name = fields()[`new-${field}`].value.trim();
    if (name) pickLink(field, name, name);
  }
  const typed = draft.values;
  const sent = new Set(Object.keys(typed).filter((field) => draft.seen[field] !== undefined));
  if (sent.has("definition") || sent.has("source")) sent.add("definition").add("source");
  const each = (read) => Object.fromEntries([...sent].map((field) => [field, read(field)]));
  const body = { ...each(valueOf), language };
  let done;
  try {
    done = await (concept
      ? change("edit", { ...body, concept, seen: each((field) => draft.seen[field]) }, [concept, valueOf("preferred")])
      : change("add", body));
  } catch (refusal) {
    if (refusal.status === 409) await showConflicts(draft, sent);
    const advice = refusal.status === 409 ? "save again to keep yours" : "what you typed is kept";
    return sayRefusal(refusal, advice);
  }
  draft.settle(typed);
  if (!concept) return leave(pageOf(done.revision.concepts[0]), done);
  if (queueAddress) return leave(queueAddress, done);
  await renew();
  sayDone(done);
}

async function merge(draft) {
  const { into } = draft.form.elements;
  const other = into.dataset.label === into.value ? into.dataset.id : into.value.trim();
  if (!other) return say("name the other concept first", { failed: true });
  const done = await change("merge", { concept: draft.form.dataset.concept, into: other });
  draft.settle(draft.values);
  leave(queueAddress ?? pageOf(done.revision.concepts[0]), done);
}

async function split(draft) {
  const { names, meaning, keep } = draft.form.elements;
  const done = await change("split", {
    concept: draft.form.dataset.concept,
    names: lines(names.value),
    keep: !!keep.value,
    definition: meaning.value.trim() || null,
  });
  draft.settle(draft.values);
  leave(pageOf(done.revision.concepts[0]) + location.hash, done);
}

function start() {
  for (const form of document.querySelectorAll("form[data-concept]")) drafts[form.id] = new Draft(form);
  LINKS.forEach(drawLinks);
  if (queueAddress) Object.assign(document.getElementById("to-queue"), { href: queueAddress, hidden: false });
}

document.addEventListener("submit", (event) => {
  const work = { editor: save, merge, split }[event.target.id];
  if (!work) return;
  event.preventDefault();
  act(event.target, () => work(drafts[event.target.id]));
});

document.addEventListener("picked", ({ target, detail: { id, label } }) => {
  const field = target.closest("[data-links]")?.dataset.links;
  if (field) return pickLink(field, id, label);
  Object.assign(target.dataset, { id, label });
  target.value = label;
  drafts.merge.keep();
  target.form.querySelector("button").focus();
});

document.addEventListener("click", ({ target }) => {
  const button = target.closest("#editor button");
  const { offer, other, otherId, sentence, document: source } = button?.dataset ?? {};
  if (offer === "admitted") {
    write(offer, [...new Set([...valueOf(offer), other])].join("\n"));
  } else if (offer) {
    addLink(offer, otherId || other, other);
  } else if (sentence) {
    write("definition", sentence);
    write("source", source);
    fields().definition.focus();
  } else if (button?.id === "discard") {
    act(button, async () => {
      drafts.editor.settle(drafts.editor.values);
      await renew();
      say("your changes were discarded");
    });
  }
});

// A definition that is replaced or erased no longer comes from the old one's source.
document.addEventListener("beforeinput", ({ target: { name, value, selectionStart, selectionEnd } }) => {
  if (name === "definition" && value && selectionEnd - selectionStart === value.length) write("source", "");
});
document.addEventListener("input", ({ target: { name, value } }) => {
  if (name === "definition" && !value) write("source", "");
});

document.addEventListener("keydown", (event) => {
  if (event.defaultPrevented || event.repeat) return;
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    (event.target.closest("form[data-concept]") ?? drafts.editor.form).requestSubmit();
  } else if (event.key === "Escape" && queueAddress) {
    location.assign(queueAddress);
  }
});

document.addEventListener("renewed", start);
start();
if (drafts.editor.changed.length) say("what you typed here earlier is back, and is not saved yet");
if (queueAddress || !drafts.editor.form.dataset.concept) fields().preferred.focus();
