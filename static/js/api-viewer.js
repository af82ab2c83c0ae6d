const viewer = document.getElementById("api-viewer");
SwaggerUIBundle({
  domNode: viewer,
  url: viewer.dataset.schema,
  validatorUrl: null,
  docExpansion: "none",
  filter: true,
  tagsSorter: "alpha",
  defaultModelsExpandDepth: 0,
});
