DRAFTS = "/api/v1/disclosures/"
NEWS = {"category": "inside-information", "title_en": "Takeover talks", "body_en": "A bid is expected."}


def draft(client, **changes):
    """Starts a draft through the API, and gives its address there."""
    response = client.post(DRAFTS, NEWS | changes)
    assert response.status_code == 201, response.json()
    return f"{DRAFTS}{response.json()['id']}/"


def disclose(client, **changes):
    response = client.post(f"{draft(client, **changes)}release/")
    assert response.status_code == 200, response.json()
    return response.json()
