// Starts Swagger UI on the service's own description.

const holder = document.getElementById("swagger-ui");
SwaggerUIBundle({ domNode: holder, url: holder.dataset.description, deepLinking: true, validatorUrl: null, tryItOutEnabled: true });
