// What was typed into a form and is not saved yet.
import { kept } from "./storage.js";

export class Draft {
  /** Puts back what was typed before a reload, over the values that the server has now. */
  constructor(form) {
    const { concept, language = "", seen = "{}" } = form.dataset;
    this.form = form;
    this.seen = JSON.parse(seen); // by field, what the user started from
    this.stored = kept(`draft:${form.id}:${language}:${concept}`, {});
    this.controls = [...form.querySelectorAll("[name]")];
    this.initial = Object.fromEntries(this.controls.map(({ name, value }) => [name, value]));
    for (const [name, { value, seen }] of Object.entries(this.stored.value)) {
      form.elements[name].value = value;
      this.seen[name] = seen;
      form.closest("details")?.setAttribute("open", "");
    }
    form.addEventListener("input", () => this.keep());
  }

  get changed() {
    return this.controls.filter(({ name, value }) => value !== this.initial[name]);
  }

  keep() {
    const fields = this.changed.map(({ name, value }) => [name, { value, seen: this.seen[name] }]);
    this.stored.value = Object.fromEntries(fields);
  }

  /** Forget these values, by field. What has been typed since they were sent stays. */
  settle(values) {
    for (const [name, value] of Object.entries(values)) {
      this.initial[name] = value;
      if (typeof this.seen[name] === "string") this.seen[name] = value.trim();
    }
    this.keep();
  }

  get values() {
    return Object.fromEntries(this.changed.map(({ name, value }) => [name, value]));
  }
}
