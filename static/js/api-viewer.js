const viewer = document.getElementById("api-viewer");
SwaggerUIBundle({ domNode: viewer, url: viewer.dataset.schema, validatorUrl: null, defaultModelsExpandDepth: 0 });
