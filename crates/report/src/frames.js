// Steps through the frames of each sequence: by slider, by button, or on a timer.

for (const sequence of document.querySelectorAll(".frames")) {
  const frames = [...sequence.querySelectorAll(".frame")];
  const slider = /** @type {HTMLInputElement} */ (sequence.querySelector("input"));
  const label = /** @type {HTMLOutputElement} */ (sequence.querySelector("output"));
  const [back, play, forward] = sequence.querySelectorAll("button");
  let timer = 0;

  /** @param {number} wanted The frame to show, which wraps around at both ends. */
  const show = (wanted) => {
    const shown = (wanted + frames.length) % frames.length;
    frames.forEach((frame, index) => frame.toggleAttribute("hidden", index !== shown));
    slider.valueAsNumber = shown;
    label.value = frames[shown].getAttribute("aria-label") ?? "";
  };

  slider.addEventListener("input", () => show(slider.valueAsNumber));
  back.addEventListener("click", () => show(slider.valueAsNumber - 1));
  forward.addEventListener("click", () => show(slider.valueAsNumber + 1));
  play.addEventListener("click", () => {
    window.clearInterval(timer);
    timer = timer ? 0 : window.setInterval(() => show(slider.valueAsNumber + 1), 700);
    play.textContent = timer ? "Pause" : "Play";
  });
  show(slider.valueAsNumber);
}
